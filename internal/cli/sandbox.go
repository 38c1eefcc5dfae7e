package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lockstep/grader"
)

// sandboxFlags says what the user wants of the sandbox.
type sandboxFlags struct{ required, declined bool }

func (f *sandboxFlags) add(cmd *cobra.Command) {
	addSandboxFlag(cmd, &f.required)
	cmd.Flags().BoolVar(&f.declined, "no-sandbox", false, "run the code unconfined, with all your rights")
	cmd.MarkFlagsMutuallyExclusive("sandbox", "no-sandbox")
}

func addSandboxFlag(cmd *cobra.Command, required *bool) {
	cmd.Flags().BoolVar(required, "sandbox", false, "confine the code, or where that cannot be done, refuse to run it")
}

// confines reports whether code is to run in the sandbox. Unless a flag decides, it does for an
// instructor, who runs other people's code, and not for a student.
func (ed edition) confines(ctx context.Context, stderr io.Writer, f sandboxFlags) bool {
	if f.required || f.declined || ed.program != instructors().program {
		return f.required
	}
	err := grader.TrySandbox(ctx)
	if err != nil && ctx.Err() == nil {
		fmt.Fprintf(stderr, "There is no sandbox here, so the code runs with all your rights: %v\n"+
			"--sandbox refuses to run it so, and --no-sandbox leaves this note out.\n", err)
	}
	return err == nil
}
