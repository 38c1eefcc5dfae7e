// Package process holds what differs between operating systems in starting, measuring and ending
// another program.
package process

import (
	"context"
	"os/exec"
	"time"
)

// Command is [exec.CommandContext], except that cancelling also ends the program's own children,
// and that Ctrl-C reaches it only through ctx, so that it is never mistaken for a crash.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.SysProcAttr = attributes()
	cmd.Cancel = func() error { return killTree(cmd.Process) }
	cmd.WaitDelay = time.Minute
	return cmd
}

// Usage is what a running process has taken.
type Usage struct {
	CPU    time.Duration
	Memory int64 // resident bytes
}
