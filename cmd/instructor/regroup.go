package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newRegroupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "regroup ASSIGNMENT...",
		Short: "Correct an assignment's teams and sections",
		Long: `An assignment keeps its teams once they have begun, and its sections once it is due, whatever
the roster says later. Regroup takes them from the roster again, and shows the scores that move.`,
		Example: `  lockstep regroup mutex --dry-run
  lockstep regroup mutex --student ada --reason "was put in the wrong team"`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.RegroupOptions
	addReasonFlags(cmd, &opts.DecisionOptions)
	addStudentFlag(cmd, &opts.Students)
	cmd.Flags().BoolVar(&opts.DryRun, "dry-run", false, "only list where the roster differs")
	cmd.Flags().BoolVar(&opts.Keep, "keep", false, "keep the teams that the assignment has, where grade asks which are meant")
	cmd.MarkFlagsMutuallyExclusive("dry-run", "keep")
	cmd.RunE = func(cmd *cobra.Command, assignments []string) error {
		return course.Regroup(cmd.Context(), cmd.OutOrStdout(), assignments, opts)
	}
	return cmd
}
