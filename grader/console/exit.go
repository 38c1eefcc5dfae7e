package console

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// exitError ends the program with its value as the exit code, and prints nothing: the command
// has already said why. Any other error is printed, and exits with code 2.
type exitError int

const (
	// ErrFellShort says that the verdict is negative.
	ErrFellShort exitError = 1
	errNoVerdict exitError = 2 // wrong usage, or a fault of ours or of the machine
)

func (e exitError) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// ExitCode reports how a command ended.
func ExitCode(ctx context.Context, stderr io.Writer, err error) int {
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "lockstep: interrupted")
		return int(errNoVerdict)
	}
	if code, ok := errors.AsType[exitError](err); ok {
		return int(code)
	}
	fmt.Fprintln(stderr, "lockstep:", err)
	return int(errNoVerdict)
}
