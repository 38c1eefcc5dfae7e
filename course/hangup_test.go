//go:build slow && unix

package course_test

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
)

// running is a serve process in the current course.
type running struct {
	*exec.Cmd
	t     *testing.T
	lines *bufio.Scanner
}

// startServing puts some words, such as nohup, before the command.
func startServing(t *testing.T, words ...string) running {
	// Whatever ran this test may have had SIGHUP ignored, which a child inherits unless it is handled here.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	defer signal.Reset(syscall.SIGHUP)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	words = append(words, "lockstep", "serve", "--listen", "127.0.0.1:0", "--workers", "0")
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	cmd.Stderr = cmd.Stdout
	require.NoError(t, cmd.Start())
	r := running{cmd, t, bufio.NewScanner(out)}
	r.await("http://")
	return r
}

func (r running) await(text string) {
	r.t.Helper()
	for r.lines.Scan() {
		if strings.Contains(r.lines.Text(), text) {
			return
		}
	}
	require.FailNow(r.t, "serve ended", "and never said %q", text)
}

func TestAClosedTerminalLeavesAWholeFile(t *testing.T) {
	enterReleased(t)
	server := startServing(t)
	mustType(t, "override", "0001 warmup 7.25 --reason oral")
	mustType(t, "backup", "backup.db")
	require.NoError(t, server.Process.Signal(syscall.SIGHUP))
	require.NoError(t, server.Wait())
	assert.NoFileExists(t, config.DefaultDatabase+"-wal")

	data, err := os.ReadFile(config.DefaultDatabase)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("copy.db", data, 0o600))
	for _, file := range []string{"copy.db", "backup.db"} {
		assert.Contains(t, mustType(t, "show", "0001 --database "+file), "warmup: 7.25 of 10")
	}
}

func TestAServerUnderNohupFollowsARenameAndStopsAtAMove(t *testing.T) {
	enterReleased(t)
	server := startServing(t, "nohup")
	require.NoError(t, server.Process.Signal(syscall.SIGHUP))
	edit(t, "roster.csv", "0001,", "1,")
	server.await("lockstep rename student 0001 1")
	mustType(t, "rename", "--all")
	server.await("read the course again")

	mustType(t, "backup", "backup.db")
	mustType(t, "init", ". --from backup.db --database moved.db")
	server.await("left over")
	assert.Error(t, server.Wait())
}
