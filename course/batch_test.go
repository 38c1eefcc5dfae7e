package course_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/grader/console"
)

// distinctClass writes a course in whose folder "in" each student has handed in other source. Every third is wrong.
func distinctClass(t testing.TB, students int, settings, address string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	files := map[string]string{config.File: "name = 'Test'\n" + settings + "\n[[assignment]]\nid = 'warmup'\n", "roster.csv": "id,name\n"}
	for i := range students {
		attempt, err := console.DemoAttempt([]string{"lostupdate", "retry", "retry"}[i%3])
		require.NoError(t, err)
		files["roster.csv"] += fmt.Sprintf("%d,Student %[1]d\n", i)
		// Go's build cache must not know it either.
		files[fmt.Sprintf("in/%d/warmup/counter/counter.go", i)] = fmt.Sprintf("%s\nvar Own = %q\n", attempt, fmt.Sprint(dir, i))
	}
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	require.NoError(t, course.Init(t.Context(), io.Discard, course.InitOptions{Place: course.Place{Dir: dir, Database: address}}))
	return dir
}

// BenchmarkBatch grades 24 distinct submissions, and then runs again with nothing changed. It
// reports the share of the cores that the first run kept busy, and the second's time against the first's.
func BenchmarkBatch(b *testing.B) {
	const students = 24
	run := func(dir string) (wall, cpu time.Duration) {
		cmd, start := exec.CommandContext(b.Context(), "lockstep", "grade", "--course", dir, "--from", filepath.Join(dir, "in")), time.Now()
		out, err := cmd.CombinedOutput()
		require.NoError(b, err, string(out))
		require.Contains(b, strings.Join(strings.Fields(string(out)), " "), "0 Student 0 2 1 Student 1 10")
		return time.Since(start), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	run(distinctClass(b, 2, "", "")) // fills Go's cache
	for b.Loop() {
		dir := distinctClass(b, students, "", "")
		first, cpu := run(dir)
		second, _ := run(dir)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(100*cpu.Seconds()/first.Seconds()/float64(runtime.GOMAXPROCS(0)), "%busy")
		b.ReportMetric(100*second.Seconds()/first.Seconds(), "%second-run")
		b.ReportMetric(cpu.Seconds()/students, "cpu-s/submission")
	}
}
