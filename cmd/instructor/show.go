package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show STUDENT [ASSIGNMENT...]",
		Short: "Show how a student's scores came about",
		Long: `Show lists each of a student's submissions with its time and who vouches for that, marks the one
that counts, and does the arithmetic. It also lists every mark, extension, override and excusal,
withdrawn ones too, and ends with the term's total.

It holds the staff's reasons, marks that are not released, and the ids of team mates. For something
to give to the student, see export --format feedback.`,
		Example: `  lockstep show ada
  lockstep show 0042 mutex --findings`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.ShowOptions
	addPlaceFlags(cmd, &opts.Place)
	cmd.Flags().BoolVar(&opts.JSON, "json", false, "print JSON, and nothing else")
	cmd.Flags().BoolVar(&opts.Findings, "findings", false, "add the report on each submission that counts")
	cmd.MarkFlagsMutuallyExclusive("json", "findings")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Show(cmd.Context(), cmd.OutOrStdout(), args[0], args[1:], opts)
	}
	return cmd
}
