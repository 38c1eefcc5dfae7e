package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newBackupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Copy the gradebook to one file",
		Long: `Backup writes the whole gradebook as one SQLite file, from either kind of database, and at any
time: grade and serve may be running. It replaces no file but an earlier backup.

The file holds the grading seed, so keep it private. "lockstep init DIR --from FILE" restores it.`,
		Example: `  lockstep backup ~/backups/mpp.db`,
		Args:    cobra.ExactArgs(1),
	}
	var at course.Place
	addPlaceFlags(cmd, &at)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Backup(cmd.Context(), cmd.OutOrStdout(), at, args[0])
	}
	return cmd
}
