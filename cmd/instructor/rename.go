package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newRenameCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rename student|assignment OLD NEW",
		Short: "Carry records over to a new id",
		Long: `Rename carries all records of a student or an assignment over to a new id: work, decisions,
final totals, and the repository on GitHub. It edits neither the roster nor the course file, and
never merges the records of two ids.

Other commands refuse a course in which an id seems to have changed, until this has settled it.`,
		Example: `  lockstep rename student 0001 1
  lockstep rename assignment mutex lab1
  lockstep rename --all
  lockstep rename student 0007 --keep`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.RenameOptions
	addPlaceFlags(cmd, &opts.Place)
	addByFlag(cmd, &opts.By)
	cmd.Flags().BoolVar(&opts.All, "all", false, "take every change of id that has been noticed")
	cmd.Flags().BoolVar(&opts.Keep, "keep", false, "leave the records under the old id, since it is no renaming")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Rename(cmd.Context(), cmd.OutOrStdout(), args, opts)
	}
	return cmd
}
