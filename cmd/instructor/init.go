package instructor

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newInitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Start a course in a folder, or give one a gradebook",
		Long: `Init writes a commented course.toml, a sample roster and a .gitignore, and makes the gradebook
with its secret grading seed. It never changes a file of yours, and no other command makes a gradebook.

In a folder that has a course.toml, it makes only the gradebook. With --from it fills that from a
backup, which restores a course, or moves it to another database.`,
		Example: `  lockstep init mpp-2027
  lockstep init mpp-2027 --from mpp.db --database postgres://lockstep@db.example.edu/mpp`,
	}
	var opts course.InitOptions
	addDatabaseFlag(cmd, &opts.Place)
	cmd.Flags().StringVar(&opts.Backup, "from", "", "fill the gradebook from the backup `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 || args[0] == "" {
			return errors.New("init needs one folder, as in: lockstep init mpp-2027")
		}
		opts.Dir = args[0]
		return course.Init(cmd.Context(), cmd.OutOrStdout(), opts)
	}
	return cmd
}
