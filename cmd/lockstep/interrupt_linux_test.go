//go:build slow

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// processesIn lists the processes whose program or current folder, as link says, lies under dir.
func processesIn(dir, link string) []string {
	links, _ := filepath.Glob("/proc/[0-9]*/" + link)
	return slices.DeleteFunc(links, func(name string) bool {
		target, _ := os.Readlink(name)
		return !strings.HasPrefix(target, dir)
	})
}

func TestASignalLeavesNothingBehind(t *testing.T) {
	const patience, poll = 3 * time.Minute, 10 * time.Millisecond
	for name, tc := range map[string]struct {
		signal syscall.Signal
		group  bool   // a terminal signals the whole process group
		link   string // the signal is sent once processesIn finds something
	}{
		"Ctrl-C during the build":   {syscall.SIGINT, true, "cwd"},
		"Ctrl-C during the search":  {syscall.SIGINT, true, "exe"},
		"SIGTERM during the search": {syscall.SIGTERM, false, "exe"},
		"SIGKILL during the build":  {syscall.SIGKILL, false, "cwd"},
		"SIGKILL during the search": {syscall.SIGKILL, false, "exe"},
	} {
		t.Run(name, func(t *testing.T) {
			temp, err := filepath.EvalSymlinks(t.TempDir())
			require.NoError(t, err)
			var stdout, stderr strings.Builder
			cmd := exec.CommandContext(t.Context(), "lockstep", "check", "--dir", "../../reference",
				"--effort", "1000", "--skip", "stress,bench", "queues/lockfree")
			cmd.Env = append(os.Environ(), "TMPDIR="+temp)
			cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = &stdout, &stderr, &syscall.SysProcAttr{Setpgid: true}
			require.NoError(t, cmd.Start())
			require.Eventually(t, func() bool { return len(processesIn(temp, tc.link)) > 0 }, patience, poll)

			target := cmd.Process.Pid
			if tc.group {
				target = -target
			}
			require.NoError(t, syscall.Kill(target, tc.signal))
			if err := cmd.Wait(); tc.signal != syscall.SIGKILL {
				assert.EqualError(t, err, "exit status 2")
				assert.Equal(t, "lockstep: interrupted\n", stderr.String())
			}
			assert.Empty(t, stdout.String())
			assert.Eventually(t, func() bool {
				return len(processesIn(temp, "exe"))+len(processesIn(temp, "cwd")) == 0
			}, patience, poll)
			if tc.signal == syscall.SIGKILL { // the next run clears up
				next := exec.CommandContext(t.Context(), "lockstep", "check", "--dir", t.TempDir(), "warmup")
				next.Env = cmd.Env
				assert.EqualError(t, next.Run(), "exit status 1")
			}
			left, err := os.ReadDir(temp)
			require.NoError(t, err)
			assert.Empty(t, left)
		})
	}
}
