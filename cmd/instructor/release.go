package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newReleaseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "release ASSIGNMENT",
		Short: "Let posts on GitHub carry an assignment's marks and comments",
		Long: `Release lets the results on GitHub carry an assignment's marks and comments, later ones too. Until
then they hold only what the checks have given. Exports always have the marks.`,
		Example: `  lockstep release mutex
  lockstep release mutex --clear`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.DecisionOptions
	addPlaceFlags(cmd, &opts.Place)
	addByFlag(cmd, &opts.By)
	cmd.Flags().BoolVar(&opts.Clear, "clear", false, "take them out of the posts again")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Release(cmd.Context(), cmd.OutOrStdout(), args[0], opts)
	}
	return cmd
}
