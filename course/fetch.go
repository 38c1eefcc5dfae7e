package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/git"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/roster"
	"lockstep/internal/tty"
)

// fetcher brings one student's work into the gradebook. What is wrong with that work goes there
// too; an error stops the batch.
type fetcher func(context.Context, roster.Student) error

// fetcher picks where work comes from.
func (c *class) fetcher(_ context.Context, stderr io.Writer, assignments []config.Assignment, opts gradeOptions) (_ fetcher, err error) {
	collector := &intake.Collector{Course: c.Course, Book: c.Book, Assignments: assignments}
	if collector.At, err = c.statedTime(stderr, opts.at); err != nil {
		return nil, err
	}
	switch {
	case opts.from != "":
		return c.fromDownloads(stderr, collector, opts.from)
	case c.GitHub.Org != "":
		return c.fromGitHub(stderr, collector, opts.commit)
	case !slices.ContainsFunc(c.Students, func(s roster.Student) bool { return s.Repo != "" }):
		return nil, fmt.Errorf("there is nowhere to fetch from; give --from a folder of submissions, add a repo column to %s, "+
			"or set [github] in %s", c.Roster, config.File)
	}
	return c.fromRoster(collector, opts.commit), nil
}

func (c *class) fromRoster(collector *intake.Collector, commit string) fetcher {
	return func(ctx context.Context, s roster.Student) error {
		switch remote := git.ParseRemote(s.Repo, c.Dir); {
		case s.Repo == "" && commit != "":
			return errNoRepo
		case s.Repo == "":
			return collector.Failed(ctx, s.ID, errNoRepo)
		case commit != "":
			return collector.FromCommit(ctx, s.ID, remote, commit)
		default:
			return collector.FromRemote(ctx, s.ID, remote)
		}
	}
}

var errNoRepo = errors.New("the roster gives this student no repo")

func (c *class) statedTime(stderr io.Writer, flag string) (time.Time, error) {
	switch flag {
	case "":
		return time.Time{}, nil
	case "now":
		return time.Now(), nil
	}
	at, err := c.ParseTime(flag)
	if err != nil {
		return at, fmt.Errorf("--at: %w", err)
	}
	if at.After(time.Now()) {
		fmt.Fprintf(stderr, "Note: --at %s lies in the future.\n", c.Format(at))
	}
	return at, nil
}

func (c *class) fromDownloads(stderr io.Writer, collector *intake.Collector, dir string) (fetcher, error) {
	downloads, err := intake.ListDownloads(dir, c.Students)
	if err != nil {
		return nil, fmt.Errorf("--from: %w", err)
	}
	if len(downloads.Unclaimed) > 0 {
		fmt.Fprintf(stderr, "Not graded, since nobody on the roster has these names: %s\n", tty.Line(strings.Join(downloads.Unclaimed, ", ")))
	}
	return func(ctx context.Context, s roster.Student) error {
		return collector.FromDownloads(ctx, s.ID, downloads)
	}, nil
}
