package course

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course/internal/githubsync"
	"lockstep/course/internal/roster"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

func newPostCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "post",
		Short: "Put the results on the students' commits on GitHub",
		Long: `Post puts each result on its commit: as a check run if the course names a GitHub App, and
otherwise as a status, with the findings in one comment for each student.

It posts only what is new or has changed, so it is safe to interrupt and to run again. It keeps
to GitHub's 500 writes an hour. Everybody's newest result comes first, and older ones follow
while there are writes to spare.`,
		Example: `  lockstep post --dry-run --student ada
  lockstep post`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var at place
	var names []string
	at.addFlags(cmd)
	addStudentFlag(cmd, &names)
	dryRun := cmd.Flags().Bool("dry-run", false, "print what would be posted; this needs no token")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		open := at.open
		if *dryRun {
			open = at.openToRead
		}
		c, err := open(cmd.Context())
		if err != nil {
			return err
		}
		defer c.Book.Close()
		students, err := c.students(names)
		if err != nil {
			return err
		}
		if *dryRun {
			return c.showPosts(cmd.Context(), cmd.OutOrStdout(), students)
		}
		if err := c.connect(waitingOn(cmd.ErrOrStderr())); err != nil {
			return err
		}
		return c.post(cmd.Context(), cmd.OutOrStdout(), students)
	}
	return cmd
}

func headline(p githubsync.Post) string {
	return tty.Line(fmt.Sprintf("%s  %.7s  %s  %s", p.Student, p.Commit, p.State, p.Title))
}

func (c *class) post(ctx context.Context, out io.Writer, students []roster.Student) error {
	room := c.room()
	posted, failed := 0, 0
	left, err := room.PostAll(ctx, studentIDs(students), func(student string, sent *githubsync.Post, err error) {
		if err != nil {
			failed++
			fmt.Fprintln(out, tty.Line(student+"  not posted: "+err.Error()))
		} else {
			posted++
			fmt.Fprintln(out, headline(*sent))
		}
	})
	if fmt.Fprintf(out, "Posted %s.\n", english.Count(posted, "result")); left > 0 {
		fmt.Fprintf(out, "Older results of %s were left, to spare writes; a run in an hour posts more.\n", english.Count(left, "student"))
	}
	if err == nil && failed > 0 {
		return fmt.Errorf("posting failed for %s; mend the cause, and run post again", english.Count(failed, "student"))
	}
	return err
}

func (c *class) showPosts(ctx context.Context, out io.Writer, students []roster.Student) error {
	if err := c.needGitHub(); err != nil {
		return err
	}
	count := 0
	for _, s := range students {
		posts, err := c.room().Owed(ctx, s.ID)
		if err != nil {
			return err
		}
		for _, p := range posts {
			count++
			if fmt.Fprintln(out, headline(p)); p.Newest || c.GitHub.AppID != 0 {
				for line := range strings.Lines("\n" + p.Comment() + "\n") {
					fmt.Fprintln(out, strings.TrimRight("    "+tty.Line(line), " "))
				}
			}
		}
	}
	fmt.Fprintf(out, "Nothing was done. It would post %s.\n", english.Count(count, "result"))
	return nil
}
