// Package process holds what differs between operating systems in starting, measuring and ending
// another program.
package process

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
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

// Self is a [Command] that starts this program again, for [Play] to give it another role.
func Self(ctx context.Context, role string, args ...string) *exec.Cmd {
	const running = "/proc/self/exe" // it stays the same when the file is upgraded or removed
	path, err := running, error(nil)
	if runtime.GOOS != "linux" {
		path, err = os.Executable()
	}
	cmd := Command(ctx, path, args...)
	cmd.Args[0], cmd.Err = role, cmp.Or(err, cmd.Err)
	return cmd
}

// SelfLine is [Self] as a command line, for another program to start while this one runs.
func SelfLine(role string) (string, error) {
	if runtime.GOOS == "linux" {
		return fmt.Sprintf("/proc/%d/exe %s", os.Getpid(), role), nil
	}
	path, err := os.Executable()
	return `"` + path + `" ` + role, err
}

// exitRoleFailed is unlike the exit codes of Go's runtime and of log.Fatal.
const exitRoleFailed = 125

// Play runs main and exits, if [Self] or [SelfLine] started this process in that role. Call it from an init
// function: then every program that links the caller can play the role, tests included.
func Play(role string, main func(args []string) error) {
	at := slices.Index(os.Args[:min(2, len(os.Args))], role)
	if at < 0 {
		return
	}
	if err := main(os.Args[at+1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitRoleFailed)
	}
	os.Exit(0)
}
