//go:build unix

package grader

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// These benchmarks run this checkout and the first release by turns, and give ratios of the two.

const firstRelease = "7a6864c"

// checkout is a version's source, and its command.
type checkout struct{ dir, command string }

func checkouts(b *testing.B) (released, ours checkout) {
	released.dir, ours.dir = b.TempDir(), ".."
	archive := filepath.Join(b.TempDir(), "source.tar")
	if err := exec.CommandContext(b.Context(), "git", "-C", ours.dir, "archive", "-o", archive, firstRelease).Run(); err != nil {
		b.Skip("this clone lacks the first release:", err)
	}
	require.NoError(b, exec.CommandContext(b.Context(), "tar", "-xf", archive, "-C", released.dir).Run())
	for _, c := range []*checkout{&released, &ours} {
		c.command = filepath.Join(b.TempDir(), "lockstep")
		out, err := exec.CommandContext(b.Context(), "go", "-C", c.dir, "build", "-buildvcs=false", "-o", c.command, "./cmd/lockstep").CombinedOutput()
		require.NoError(b, err, string(out))
	}
	return released, ours
}

// spent is in seconds. The CPU time is that of all processes.
type spent struct{ toVerdict, wall, cpu float64 }

func (s *spent) add(more spent) {
	s.toVerdict, s.wall, s.cpu = s.toVerdict+more.toVerdict, s.wall+more.wall, s.cpu+more.cpu
}

var schedulesPassed = regexp.MustCompile(`✓ schedules|schedules passed`)

// check has a command grade one reference without bench.
func (c checkout) check(b *testing.B, command, env []string, id string) (s spent) {
	cmd := exec.CommandContext(b.Context(), command[0], append(command[1:], "check", "--dir", "reference", "--skip", "bench", id)...)
	output, err := cmd.StdoutPipe()
	require.NoError(b, err)
	cmd.Dir, cmd.Env, cmd.Stderr = c.dir, append(os.Environ(), env...), cmd.Stdout
	began, text := time.Now(), strings.Builder{}
	require.NoError(b, cmd.Start())
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if text.WriteString(lines.Text() + "\n"); s.toVerdict == 0 && schedulesPassed.Match(lines.Bytes()) {
			s.toVerdict = time.Since(began).Seconds()
		}
	}
	require.NoError(b, cmd.Wait(), text.String())
	require.NotZero(b, s.toVerdict, text.String())
	s.wall, s.cpu = time.Since(began).Seconds(), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	return s
}

// BenchmarkRightSolution compares the CPU time of whole checks with a warm cache. An iteration is six
// exercises. The machine should be idle, since stress takes what CPU time it can get.
func BenchmarkRightSolution(b *testing.B) {
	released, ours := checkouts(b)
	round := func(before, now *spent) {
		for _, id := range []string{"warmup/counter", "mutex/peterson", "locks/mcs", "lists/lazy", "queues/lockfree", "hashing/striped"} {
			before.add(released.check(b, []string{released.command}, nil, id))
			now.add(ours.check(b, []string{ours.command}, nil, id))
		}
	}
	round(new(spent), new(spent)) // warms the cache
	var before, now spent
	for b.Loop() {
		round(&before, &now)
	}
	b.ReportMetric(now.cpu/float64(b.N), "cpu-s")
	b.ReportMetric(now.cpu/before.cpu, "cpu/release")
	b.ReportMetric(now.wall/before.wall, "wall/release")
}

var judgedRate = regexp.MustCompile(`(\d+) judged/s`)

// BenchmarkRateSinceRelease compares what each version's own BenchmarkScheduleRate finds. Run it on one core.
func BenchmarkRateSinceRelease(b *testing.B) {
	released, ours := checkouts(b)
	rate := func(c checkout) float64 {
		cmd := exec.CommandContext(b.Context(), "go", "test", "./grader/selftest", "-run", "^$", "-bench", "ScheduleRate", "-benchtime", "3x")
		cmd.Dir = c.dir
		out, err := cmd.CombinedOutput()
		require.NoError(b, err, string(out))
		match := judgedRate.FindSubmatch(out)
		require.NotNil(b, match, string(out))
		judged, err := strconv.ParseFloat(string(match[1]), 64)
		require.NoError(b, err)
		return judged
	}
	var before, now float64
	for b.Loop() {
		before, now = before+rate(released), now+rate(ours)
	}
	b.ReportMetric(now/float64(b.N), "judged/s")
	b.ReportMetric(now/before, "rate/release")
}

// BenchmarkColdCache compares the time to the verdict of schedules, from an empty build cache. A student
// first has to compile the command, which `go run` does as `go tool` would. The machine must be idle.
func BenchmarkColdCache(b *testing.B) {
	released, ours := checkouts(b)
	student := []string{"go", "run", "./cmd/student/lockstep"}
	for _, way := range []struct {
		name           string
		released, ours []string
		env            []string // ours alone
	}{
		{"installed", []string{released.command}, []string{ours.command}, nil},
		{"student", student, student, nil},
		{"actions", student, student, workflowSettings(b)},
	} {
		b.Run(way.name, func(b *testing.B) {
			cold := func(env ...string) []string { return append([]string{"GOFLAGS=", "GOCACHE=" + b.TempDir()}, env...) }
			var before, now spent
			for b.Loop() {
				before.add(released.check(b, way.released, cold(), "queues/lockfree"))
				now.add(ours.check(b, way.ours, cold(way.env...), "queues/lockfree"))
			}
			b.ReportMetric(now.toVerdict/float64(b.N), "s/verdict")
			b.ReportMetric(now.toVerdict/before.toVerdict, "verdict/release")
			b.ReportMetric(now.wall/before.wall, "report/release")
			b.ReportMetric(now.cpu/before.cpu, "cpu/release")
		})
	}
}

// workflowSettings gives the variables that a student's workflow sets for Go.
func workflowSettings(b *testing.B) (env []string) {
	workflow, err := os.ReadFile("../course/internal/handout/templates/workflow.yml")
	require.NoError(b, err)
	for _, match := range regexp.MustCompile(`(?m)^ +(C?GO\w+): "?(.*?)"?$`).FindAllStringSubmatch(string(workflow), -1) {
		env = append(env, match[1]+"="+match[2])
	}
	require.NotEmpty(b, env)
	return env
}
