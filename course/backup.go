package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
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
	var at place
	at.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return backup(cmd.Context(), cmd.OutOrStdout(), at, args[0])
	}
	return cmd
}

func backup(ctx context.Context, out io.Writer, at place, file string) error {
	if file == "" || file == "-" || gradebook.IsPostgres(file) {
		return errors.New("a backup is a file, as in: lockstep backup mpp.db. To move to a server, give that file to `lockstep init --from`")
	}
	c, err := at.openWithoutRoster(ctx, gradebook.OpenToRead)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if c.owns(file) {
		return fmt.Errorf("%s is one of the course's own files; give the backup another name", file)
	}
	if err := c.Book.Backup(ctx, file); err != nil {
		return err
	}
	fmt.Fprintf(out, "Wrote %s. It holds the grading seed and the students' work: keep it private.\n", file)
	return nil
}
