package cli

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader"
)

func newDoctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "See whether this machine can grade, and what to mend",
		Long: `Doctor tries the Go toolchain, its cache, the race detector, the cores and the sandbox, and
gives a remedy for each that falls short. Its first run fills Go's cache, which can take a minute.

It exits with 1 if nothing can be graded here, and with 0 otherwise, even after a warning.`,
		Example:           "  lockstep doctor",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return Examine(cmd.Context(), cmd.OutOrStdout(), grader.Diagnose(cmd.Context()))
		},
	}
}

// Examine prints diagnoses as doctor does, and gives the error that it exits with.
func Examine(ctx context.Context, out io.Writer, diagnoses iter.Seq[grader.Diagnosis]) (verdict error) {
	for d := range diagnoses {
		label := fmt.Sprintf("%-4s  %-13s  ", d.Health, d.Subject)
		fmt.Fprintln(out, label+strings.ReplaceAll(d.Detail, "\n", "\n"+strings.Repeat(" ", len(label))))
		if d.Health == grader.Broken {
			verdict = errFellShort
		}
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return verdict
}
