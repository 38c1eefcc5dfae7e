//go:build unix

package selftest

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader/console"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// BenchmarkWatch times check --watch from a save to the first finding, in a folder that holds every
// exercise. An iteration is one mutant, in a shuffled order that is always the same. Each is saved as
// soon as the one before has its finding, so the time includes dropping that run. The CPU time is that
// of all processes on all cores, until the run is dropped.
func BenchmarkWatch(b *testing.B) {
	dir := b.TempDir()
	require.NoError(b, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module lockstep/reference\n"), 0o666))
	var mutants []subject
	for _, e := range assignments.All() {
		subjects := subjectsOf(ourReference, e)
		saveAsEditor(b, dir, subjects[0], "")
		mutants = append(mutants, slices.DeleteFunc(subjects, func(s subject) bool { return s.role != Mutant || s.mutant.check == exercise.Bench })...)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(mutants), func(i, j int) { mutants[i], mutants[j] = mutants[j], mutants[i] })

	await := watchFolder(b, dir)
	await("Waiting for a save")
	var wall, cpu []float64
	save := func(i int) (saved time.Time, used float64) {
		m := mutants[i%len(mutants)]
		saveAsEditor(b, dir, m, fmt.Sprintf("\n// Save %d.\n", i))
		saved = time.Now()
		await("Checking " + m.exercise.ID) // the processes of the run before have ended, and so are counted
		return saved, cpuSeconds(b)
	}
	saved, used := save(0)
	for i := 0; b.Loop(); i++ {
		m, before := mutants[i%len(mutants)], used
		require.Contains(b, await("FAIL "+m.exercise.ID, "Score: "), "FAIL", "%s %s", m.exercise.ID, m.name)
		wall = append(wall, time.Since(saved).Seconds())
		saved, used = save(i + 1)
		cpu = append(cpu, used-before)
		b.Logf("%.2f s, %.2f s of CPU: %s %s (%s)", wall[i], cpu[i], m.exercise.ID, m.name, m.mutant.check)
	}
	for unit, seconds := range map[string][]float64{"s": wall, "cpu-s": cpu} {
		slices.Sort(seconds)
		b.ReportMetric(seconds[len(seconds)/2], unit+"/median")
		b.ReportMetric(seconds[(9*len(seconds)-1)/10], unit+"/nine-in-ten")
	}
}

// cpuSeconds is what this process has used, with those of its descendants that have ended.
func cpuSeconds(b *testing.B) (sum float64) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(who, &usage))
		sum += time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
	}
	return sum
}

// watchFolder gives a function that skips to the next line of output with one of some texts.
func watchFolder(b *testing.B, dir string) (await func(texts ...string) string) {
	output, input := io.Pipe()
	ctx, cancel := context.WithCancel(b.Context())
	lines := make(chan string, 1<<16) // so that the watch never waits for the benchmark
	go func() {
		defer input.Close()
		opts := console.CheckOptions{Watch: true, Dir: dir, Format: "text", Seed: 1, Effort: 1, Sandbox: console.SandboxChoice{Declined: true}}
		assert.NoError(b, console.ForInstructors().Check(ctx, input, input, nil, opts))
	}()
	go func() {
		defer close(lines)
		scanner := bufio.NewScanner(output)
		for scanner.Buffer(nil, 1<<24); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	await = func(texts ...string) string {
		for line := range lines {
			if slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(line, text) }) {
				return line
			}
		}
		return ""
	}
	b.Cleanup(func() { cancel(); await() })
	return await
}

// saveAsEditor puts a subject in its exercise's place, with an ending after each of that folder's files.
func saveAsEditor(b *testing.B, dir string, s subject, ending string) {
	require.NoError(b, s.broken)
	program, _ := source.Parse(s.submission, s.exercise.ID) // a mutant need not compile
	stale, err := filepath.Glob(filepath.Join(dir, s.exercise.ID, "*.go"))
	require.NoError(b, err)
	for name, text := range program.Saved {
		if path.Dir(name) == s.exercise.ID {
			text = append(slices.Clone(text), ending...)
		}
		file := filepath.Join(dir, name)
		stale = slices.DeleteFunc(stale, func(old string) bool { return old == file })
		require.NoError(b, os.MkdirAll(filepath.Dir(file), 0o777))
		require.NoError(b, os.WriteFile(file+".tmp", text, 0o666))
		require.NoError(b, os.Rename(file+".tmp", file))
	}
	for _, file := range stale {
		require.NoError(b, os.Remove(file))
	}
}
