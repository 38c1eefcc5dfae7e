package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newSimilarCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "similar [ASSIGNMENT...]",
		Short: "List the solutions that may be copies",
		Long: `Similar lists pairs of solutions that share uncommon code, the most alike first. It sees through
new names, comments, layout, reordered declarations and dead code. It discounts the starter and what
five or more students have in common, and does not compare team mates.

Earlier years' work and public solutions are read from the course's folder earlier, and from --against.
A pair is evidence for a person to read. Nothing is run, and no score changes.`,
		Example: `  lockstep similar
  lockstep similar queues --against ../last-year/sources --json`,
	}
	var opts course.SimilarOptions
	addPlaceFlags(cmd, &opts.Place)
	cmd.Flags().BoolVar(&opts.JSON, "json", false, "print the pairs as JSON, with the lines that they share")
	cmd.Flags().StringArrayVar(&opts.Against, "against", nil, "also compare with the solutions in `DIR`; may be repeated")
	cobra.CheckErr(cmd.MarkFlagDirname("against"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Similar(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), args, opts)
	}
	return cmd
}
