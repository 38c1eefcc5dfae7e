//go:build slow && linux

package course_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
)

// process is a lockstep command that a test may kill.
type process struct {
	cmd    *exec.Cmd
	output strings.Builder
	ended  chan struct{}
}

func launch(ctx context.Context, t *testing.T, temp string, args ...string) *process {
	p := &process{cmd: exec.CommandContext(ctx, "lockstep", args...), ended: make(chan struct{})}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = append(os.Environ(), "TMPDIR="+temp), &p.output, &p.output, time.Second
	require.NoError(t, p.cmd.Start())
	go func() { _ = p.cmd.Wait(); close(p.ended) }()
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.ended
}

// TestKilledAtRandom kills grade or one of two workers at twenty moments, from the making of
// the queue on, and starts it again.
func TestKilledAtRandom(t *testing.T) {
	const students, kills = 30, 20
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
		defer cancel()
		temp, err := os.MkdirTemp("", "killed") //nolint:usetesting // an orphaned compiler may write to it as the test ends
		require.NoError(t, err)
		t.Cleanup(func() { _ = os.RemoveAll(temp) })
		dir := distinctClass(t, students, "effort = 0.05\nskip = ['stress']", address)
		worker := []string{"worker", "--database", address, "--workers", "1"}
		commands := [][]string{{"grade", "--database", address, "--course", dir, "--from", filepath.Join(dir, "in"), "--workers", "1"}, worker, worker}
		var running []*process
		for _, args := range commands {
			running = append(running, launch(ctx, t, temp, args...))
		}
		seed := rand.Uint64()
		t.Log("seed", seed)
		r := rand.New(rand.NewPCG(seed, 0))
		for n := range kills {
			time.Sleep(time.Duration(r.Int64N(int64(n+1) * int64(60*time.Millisecond))))
			victim := r.IntN(len(running))
			running[victim].kill()
			require.Contains(t, []int{-1, 0}, running[victim].cmd.ProcessState.ExitCode(), running[victim].output.String())
			running[victim] = launch(ctx, t, temp, commands[victim]...)
		}
		<-running[0].ended
		require.Zero(t, running[0].cmd.ProcessState.ExitCode(), running[0].output.String())

		for i := range students {
			assert.Regexp(t, fmt.Sprintf(`(?m)^%d +Student %[1]d +%d$`, i, []int{2, 10, 10}[i%3]), running[0].output.String())
		}
		require.NoError(t, coursetest.Open(t, address).View(ctx, func(l *gradebook.Ledger) error {
			assert.Equal(t, students, l.Filed())
			for _, student := range l.Students() {
				assert.Len(t, l.Record(student).Submissions["warmup/counter"], 1)
			}
			return nil
		}))
	})
}
