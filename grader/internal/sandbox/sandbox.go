// Package sandbox confines a program from its first instruction on, without root or namespaces.
//
// This program starts itself again as a launcher, which restricts itself with resource limits,
// Landlock and seccomp, and then becomes the confined program. That can compute, start threads and
// use the four descriptors it was given. docs/security.md says what it can still learn.
package sandbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"time"

	"lockstep/grader/internal/process"
)

const launcher = "lockstep-launcher"

// An init function runs on the main thread, the one that is set to die with its parent.
func init() { process.Play(launcher, launch) }

// Command is [process.Command] for a confined program, which may inherit one extra file. If any
// restriction cannot be had, the program never starts. The caller should end it once it has used cpu;
// the kernel does at twice that. Unless folder is "", the program may also use the files in it.
func Command(ctx context.Context, binary, folder string, cpu time.Duration) *exec.Cmd {
	return process.Self(ctx, launcher, cpu.String(), folder, binary)
}

// Check has a launcher put on every restriction, and start nothing. Its error says why this
// machine cannot confine a program.
func Check(ctx context.Context) error {
	cmd := process.Self(ctx, launcher)
	cmd.Env = []string{}
	if out, err := cmd.CombinedOutput(); err != nil {
		if out = bytes.TrimSpace(out); len(out) > 0 {
			return errors.New(string(out))
		}
		return fmt.Errorf("cannot start the launcher: %w", err)
	}
	return nil
}
