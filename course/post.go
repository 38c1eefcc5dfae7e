package course

import (
	"context"
	"fmt"
	"io"
	"strings"

	"lockstep/course/internal/githubsync"
	"lockstep/course/internal/roster"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// PostOptions are the flags of post.
type PostOptions struct {
	Place
	Students []string
	DryRun   bool
}

// Post puts results on the students' commits.
func Post(ctx context.Context, stdout, stderr io.Writer, opts PostOptions) error {
	open := opts.open
	if opts.DryRun {
		open = opts.openToRead
	}
	c, err := open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	students, err := c.students(opts.Students)
	if err != nil {
		return err
	}
	if opts.DryRun {
		return c.showPosts(ctx, stdout, students)
	}
	if err := c.connect(waitingOn(stderr)); err != nil {
		return err
	}
	return c.post(ctx, stdout, students)
}

func headline(p githubsync.Post) string {
	return tty.Line(fmt.Sprintf("%s  %.7s  %s  %s", p.Student, p.Commit, p.State, p.Title))
}

func (c *class) post(ctx context.Context, out io.Writer, students []roster.Student) error {
	room := c.room()
	repositories, err := room.Repositories(ctx, studentIDs(students))
	if err != nil {
		return err
	}
	posted, failed := 0, 0
	left, err := room.PostAll(ctx, repositories, func(student string, sent *githubsync.Post, err error) {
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
	repositories, err := c.room().Repositories(ctx, studentIDs(students))
	if err != nil {
		return err
	}
	count := 0
	for _, repository := range repositories {
		posts, err := c.room().Owed(ctx, repository)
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
