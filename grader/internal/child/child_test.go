package child

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/process"
	"lockstep/grader/job"
	"lockstep/grader/report"
)

// TestMain lets the test binary play a child.
func TestMain(m *testing.M) {
	part := os.Getenv("PLAY")
	if part == "" {
		os.Exit(m.Run())
	}
	descriptor, _ := strconv.Atoi(os.Args[1])
	replies := os.NewFile(uintptr(descriptor), "replies")
	var seal string
	input := json.NewDecoder(os.Stdin)
	_ = input.Decode(&seal)
	switch part {
	case "echo":
		var j job.Job
		_ = input.Decode(&j)
		fmt.Fprint(replies, seal)
		_ = json.NewEncoder(replies).Encode(job.Reply{Fraction: j.Effort, Error: os.Getenv("SECRET")})
	case "print":
		fmt.Println(`{"check": {"status": "pass"}}`)
		fmt.Fprint(os.Stderr, "first", strings.Repeat(".", 10<<20), "last")
		return
	case "babble":
		fmt.Fprintln(replies, seal, "not JSON")
	case "flood":
		fmt.Fprint(os.Stderr, strings.Repeat(".", MaxOutput+1))
	case "hoard":
		defer os.Stdout.Write(bytes.Repeat([]byte{1}, 200<<20))
	case "spin":
		for time.Now().Year() > 0 {
			continue
		}
	}
	time.Sleep(time.Hour)
}

func play(ctx context.Context, t *testing.T, part string, limit func(*Config)) *Process {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	config := Config{Env: []string{"PLAY=" + part}, Limits: process.Limits{Memory: 4 << 30, CPU: time.Hour, Wall: time.Hour}}
	if limit != nil {
		limit(&config)
	}
	p, err := Start(ctx, self, config)
	require.NoError(t, err)
	t.Cleanup(p.Close)
	return p
}

func TestAChildAnswersAndSeesNoneOfOurEnvironment(t *testing.T) {
	t.Setenv("SECRET", "token")
	p := play(t.Context(), t, "echo", nil)
	p.Send(job.Job{Effort: 0.5})
	reply, err := p.Receive()
	require.NoError(t, err)
	assert.Equal(t, job.Reply{Fraction: 0.5}, reply)
}

func TestPrintsAreNoReplyAndAreCutToSize(t *testing.T) {
	_, err := play(t.Context(), t, "print", nil).Receive()
	death, ok := errors.AsType[*Death](err)
	require.True(t, ok, "%v", err)
	assert.True(t, strings.HasPrefix(death.Stderr, "first"))
	assert.Contains(t, death.Stderr[len(death.Stderr)-200:], "last")
	assert.Less(t, len(death.Stderr), 1<<20)
	assert.Less(t, len(death.Error()), 2000)
}

func TestABrokenReplyEndsTheChild(t *testing.T) {
	_, err := play(t.Context(), t, "babble", nil).Receive()
	assert.ErrorAs(t, err, new(*json.SyntaxError))
}

func TestLimits(t *testing.T) {
	for part, tc := range map[string]struct {
		limit func(*Config)
		want  error
	}{
		"hoard": {func(c *Config) { c.Memory = 100 << 20 }, process.ErrMemory},
		"spin":  {func(c *Config) { c.CPU = 50 * time.Millisecond }, process.ErrCPU},
		"flood": {nil, ErrOutput},
		"sleep": {func(c *Config) { c.Wall = 50 * time.Millisecond }, process.ErrWall},
	} {
		t.Run(part, func(t *testing.T) {
			_, err := play(t.Context(), t, part, tc.limit).Receive()
			assert.ErrorIs(t, err, tc.want)
		})
	}
}

func TestCancellingIsNoDeath(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := play(ctx, t, "sleep", nil)
	cancel()
	_, err := p.Receive()
	assert.Equal(t, context.Canceled, err)
}

const (
	ourStack      = "\ngoroutine 1 [running]:\nmain.main()\n\tlockstep/child/main.go:8 +0x45\n"
	studentsStack = "\ngoroutine 7 gp=0x1 m=0 [running]:\nsync.fatal()\n\truntime/panic.go:1 +0x1\nb.f()\n\tlockstep/submission/a/b/my file.go:12 +0x1d\n"
)

func TestCrash(t *testing.T) {
	site := report.Site{File: "a/b/my file.go", Line: 12}
	for name, tc := range map[string]struct {
		stderr string
		want   Crash
	}{
		"no crash":               {"hello\n", Crash{}},
		"the student's":          {"fatal error: sync: unlock of unlocked mutex\n" + studentsStack, Crash{"fatal error: sync: unlock of unlocked mutex", site}},
		"after prints":           {"panic: not really\n1 2 3 panic: boom\n\tpanic: again\n" + studentsStack, Crash{"panic: boom", site}},
		"a bystander is spared":  {"fatal error: ours\n" + ourStack + studentsStack, Crash{Headline: "fatal error: ours"}},
		"a deadlock has no such": {"fatal error: asleep - deadlock!\n" + ourStack + studentsStack, Crash{"fatal error: asleep - deadlock!", site}},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, tc.want, (&Death{Stderr: tc.stderr}).Crash()) })
	}
}

func FuzzCrash(f *testing.F) {
	f.Add("panic: boom\n" + studentsStack)
	f.Add("fatal error: deadlock!" + ourStack + studentsStack)
	f.Fuzz(func(t *testing.T, stderr string) {
		death := &Death{Cause: process.ErrCPU, Stderr: stderr}
		crash := death.Crash()
		require.Contains(t, stderr, crash.Headline)
		require.Contains(t, stderr, crash.Site.File)
		require.Less(t, len(death.Error()), 2000)
	})
}
