package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newExtendCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "extend STUDENT ASSIGNMENT",
		Short: "Give a student a later due date",
		Long: `Extend moves one student's due date, and with it their grace minutes and late window. It takes
the place of an earlier extension, survives a regrade, and rescores without running anything.`,
		Example: `  lockstep extend ada mutex --days 3 --reason "ill, with a note"
  lockstep extend ada mutex --until "2027-04-04 23:59" --reason "joined late"
  lockstep extend ada mutex --clear --reason "meant for another Ada"`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.ExtendOptions
	addDecisionFlags(cmd, &opts.DecisionOptions)
	cmd.Flags().StringVar(&opts.Until, "until", "", "the new due date is `TIME`, in the course's zone")
	cmd.Flags().IntVar(&opts.Days, "days", 0, "the new due date is `N` days after the class's")
	cmd.MarkFlagsOneRequired("until", "days", "clear")
	cmd.MarkFlagsMutuallyExclusive("until", "days", "clear")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Extend(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], opts)
	}
	return cmd
}
