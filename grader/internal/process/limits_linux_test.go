package process

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var ample = Limits{Memory: 4 << 30, CPU: time.Hour, Wall: time.Hour}

func init() {
	// Like the grader, it runs a program whose own child outlasts it unless somebody ends it.
	Play("grader", func([]string) error {
		cmd := Command(context.Background(), "/bin/sh", "-c", "sleep 600 & echo $$ $!; wait")
		cmd.Stdout = os.Stdout
		return ample.Run(cmd)
	})
	Play("threads", func([]string) error {
		for range MaxThreads {
			go func() {
				runtime.LockOSThread()
				time.Sleep(time.Hour)
			}()
		}
		time.Sleep(time.Hour)
		return nil
	})
}

func TestLimitsHoldForAProgramsChildren(t *testing.T) {
	limits := ample
	limits.CPU = 50 * time.Millisecond
	assert.Equal(t, ErrCPU, limits.Run(Command(t.Context(), "/bin/sh", "-c", "while :; do :; done & wait")))
}

func TestThreadsAreLimited(t *testing.T) {
	assert.Equal(t, ErrThreads, ample.Run(Self(t.Context(), "threads")))
}

func TestAProgramsChildrenDieWithUs(t *testing.T) {
	grader := Self(t.Context(), "grader")
	out, err := grader.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, grader.Start())
	var shell, sleeper int
	_, err = fmt.Fscan(bufio.NewReader(out), &shell, &sleeper)
	require.NoError(t, err)
	require.Eventually(t, func() bool { return hasGuard(grader.Process.Pid, shell) }, time.Minute, time.Millisecond)

	require.NoError(t, grader.Process.Kill())
	require.Error(t, grader.Wait())
	assert.Eventually(t, func() bool {
		usage, _ := measure(sleeper)
		return usage.Memory == 0 // it is gone, or a zombie
	}, time.Minute, time.Millisecond)
}

func hasGuard(parent, group int) bool {
	const groupID = 5
	for _, pid := range children(parent) {
		if s, _ := readStat(pid); pid != group && s[groupID] == int64(group) {
			return true
		}
	}
	return false
}
