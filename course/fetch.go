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
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/roster"
	"lockstep/internal/tty"
)

// fetcher brings one student's work into the gradebook. What is wrong with that work goes there
// too; an error stops the batch.
type fetcher func(context.Context, roster.Student) error

// source is a fetcher for any assignments.
type source func(context.Context, *intake.Collector, roster.Student) error

// fetcher picks where work comes from. Named says that the command named the assignments.
func (c *class) fetcher(ctx context.Context, stderr io.Writer, assignments []config.Assignment, named bool, opts GradeOptions) (_ fetcher, err error) {
	collector := &intake.Collector{
		Course: c.Course, Book: c.Book, Assignments: assignments, Chosen: len(opts.Students) > 0, Sharers: roster.Sharers(c.Students),
	}
	if collector.At, err = c.statedTime(stderr, opts.At); err != nil {
		return nil, err
	}
	from := c.fromRoster(opts.Commit)
	switch {
	case opts.From != "":
		from, err = c.fromDownloads(ctx, stderr, collector, opts.From, named)
	case c.GitHub.Org != "":
		from, err = c.fromGitHub(ctx, stderr, opts.Commit)
	case !slices.ContainsFunc(c.Students, func(s roster.Student) bool { return s.Repo != "" }):
		return nil, fmt.Errorf("there is nowhere to fetch from; give --from a folder of submissions, add a repo column to %s, "+
			"or set [github] in %s", c.Roster, config.File)
	}
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, s roster.Student) error {
		if err := from(ctx, collector, s); err != nil || !collector.Chosen || opts.Commit != "" {
			return err
		}
		return c.fetchMates(ctx, from, *collector, s)
	}, nil
}

// fetchMates looks for the rest of a named student's work, which their team mates may have handed in.
func (c *class) fetchMates(ctx context.Context, from source, collector intake.Collector, s roster.Student) error {
	shared := map[string][]config.Assignment{}
	if err := c.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, a := range collector.Assignments {
			for _, id := range l.Group(s.ID, &a).Members {
				shared[id] = append(shared[id], a)
			}
		}
		return nil
	}); err != nil {
		return err
	}
	for _, mate := range c.Students {
		if collector.Assignments = shared[mate.ID]; mate.ID != s.ID && len(collector.Assignments) > 0 {
			if err := from(ctx, &collector, mate); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *class) fromRoster(commit string) source {
	return func(ctx context.Context, collector *intake.Collector, s roster.Student) error {
		switch remote := git.ParseRemote(s.Repo, c.Dir); {
		case s.Repo == "" && commit != "":
			return errNoRepo
		case s.Repo == "":
			return collector.NoRepo(ctx, s.ID, errNoRepo)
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

func (c *class) fromDownloads(ctx context.Context, stderr io.Writer, collector *intake.Collector, dir string, named bool) (source, error) {
	former, err := c.formerStudents(ctx)
	if err != nil {
		return nil, err
	}
	teams, err := c.room().Teams(ctx, studentIDs(c.Students))
	if err != nil {
		return nil, err
	}
	var names []string
	for _, t := range teams {
		names = append(names, t.Name)
	}
	downloads, err := intake.ListDownloads(dir, c.Students, former, names...)
	if err != nil {
		return nil, fmt.Errorf("--from: %w", err)
	}
	if err := collector.Open(ctx, downloads, named); err != nil {
		return nil, err
	}
	if len(downloads.Unclaimed) > 0 {
		fmt.Fprintf(stderr, "Not graded, since nobody on the roster has these names: %s\n", tty.Line(strings.Join(downloads.Unclaimed, ", ")))
	}
	if others := slices.DeleteFunc(assignmentIDs(collector.Assignments), downloads.Fetches); len(others) > 0 {
		fmt.Fprintf(stderr, "Fewer than half of the entries hold work for %s, so nobody gets a zero there. "+
			"If the download is of one of those, name it in the command.\n", strings.Join(others, ", "))
	}
	return func(ctx context.Context, collector *intake.Collector, s roster.Student) error {
		return collector.FromDownloads(ctx, s.ID, downloads)
	}, nil
}

// formerStudents lists those who have records, and have left the roster.
func (c *class) formerStudents(ctx context.Context) (former []roster.Student, err error) {
	known, err := c.Book.Owners(ctx, gradebook.OfStudent)
	for _, s := range c.Students {
		delete(known, s.ID)
	}
	for id, o := range known {
		former = append(former, roster.Student{ID: id, Name: o.Name, Email: o.Email, Login: o.Login, GitHub: o.GitHub, CanvasID: o.Canvas})
	}
	return former, err
}
