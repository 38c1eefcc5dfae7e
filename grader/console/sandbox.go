package console

import (
	"context"
	"fmt"
	"io"

	"lockstep/grader"
)

// SandboxChoice says what the user wants of the sandbox.
type SandboxChoice struct{ Required, Declined bool }

// confines reports whether code is to run in the sandbox. Unless a flag decides, it does for an
// instructor, who runs other people's code, and not for a student.
func (ed Edition) confines(ctx context.Context, stderr io.Writer, f SandboxChoice) bool {
	if f.Required || f.Declined || !ed.sandboxed {
		return f.Required
	}
	err := grader.TrySandbox(ctx)
	if err != nil && ctx.Err() == nil {
		fmt.Fprintf(stderr, "There is no sandbox here, so the code runs with all your rights: %v\n"+
			"--sandbox refuses to run it so, and --no-sandbox leaves this note out.\n", err)
	}
	return err == nil
}
