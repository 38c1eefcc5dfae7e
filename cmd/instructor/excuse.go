package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newExcuseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "excuse STUDENT ASSIGNMENT",
		Short: "Take an assignment out of a student's term",
		Long: `Excuse leaves an assignment out of one student's total for the term, so that the others weigh more.
It then has no score, takes no slip days, and is EX for Canvas. The student's work and marks are kept.`,
		Example: `  lockstep excuse ada mutex --reason "in hospital"
  lockstep excuse ada mutex --clear --reason "handed it in after all"`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.DecisionOptions
	addDecisionFlags(cmd, &opts)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Excuse(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], opts)
	}
	return cmd
}
