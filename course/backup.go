package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"lockstep/course/internal/gradebook"
)

// Backup copies the gradebook to one file.
func Backup(ctx context.Context, out io.Writer, at Place, file string) error {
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
