package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/console"
)

func newDoctorCommand(then Sequel) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "See whether this machine can grade, and what to mend",
		Long: `Doctor tries the Go toolchain, its cache, the race detector, the cores and the sandbox, and
gives a remedy for each that falls short. Its first run fills Go's cache, which can take a minute.

It exits with 1 if nothing can be graded here, and with 0 otherwise, even after a warning.` + then.Help,
		Example:           "  lockstep doctor",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			verdict := console.Examine(cmd.Context(), cmd.OutOrStdout(), grader.Diagnose(cmd.Context()))
			if then.Run == nil || cmd.Context().Err() != nil {
				return verdict
			}
			return cmp.Or(then.Run(cmd), verdict)
		},
	}
	if then.Flags != nil {
		then.Flags(cmd)
	}
	return cmd
}
