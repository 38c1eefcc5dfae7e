package instructor

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newOverrideCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "override STUDENT ASSIGNMENT|EXERCISE SCORE",
		Short: "Set a student's score by hand",
		Long: `Override sets the score of an exercise, or the total of an assignment. No late penalty is taken
from it. It takes the place of an earlier override, survives new work and a regrade, and settles
whatever would keep export --final from going ahead. If the points change, it keeps its share.`,
		Example: `  lockstep override ada mutex/filter 8 --reason "explained it at the board"
  lockstep override ada mutex 0 --reason "repository deleted, no reply"
  lockstep override ada mutex --clear --reason "repository is back"`,
		Args:              cobra.RangeArgs(2, 3),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.OverrideOptions
	addDecisionFlags(cmd, &opts.DecisionOptions)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if opts.Clear != (len(args) == 2) {
			return errors.New("give either a score or --clear")
		}
		if !opts.Clear {
			opts.Score = args[2]
		}
		return course.Override(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], opts)
	}
	return cmd
}
