package course

import (
	"context"
	"fmt"
	"io"
	"time"

	"lockstep/course/internal/githubsync"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// PublishOptions are the flags of publish.
type PublishOptions struct {
	Place
	Students           []string
	DryRun, Yes, Adopt bool
}

// Publish brings the students' repositories up to date. Close to a due date, it asks confirm first.
func Publish(ctx context.Context, out, stderr io.Writer, confirm func(assignment string) bool, opts PublishOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionGroups(stderr)
	students, err := c.students(opts.Students)
	if err != nil {
		return err
	}
	if err := c.connect(waitingOn(stderr)); err != nil {
		return err
	}
	p := githubsync.Publisher{Room: c.room(), DryRun: opts.DryRun, Adopt: opts.Adopt, Confirm: confirm}
	if released := handout.Released(c.Course, time.Now()); len(released) == 0 {
		fmt.Fprintln(out, "No assignment is released yet, so no files are handed out.")
	} else if p.Files, err = vettedRepository(ctx, c.Course, released); err != nil {
		return err
	}
	changed, troubled := 0, 0
	for _, s := range students {
		o, err := p.Publish(ctx, s)
		printOutcome(out, label(s), o)
		if err != nil {
			return err
		}
		changed, troubled = changed+min(1, len(o.Done)), troubled+min(1, len(o.Problems))
	}
	troubledTeams, err := c.publishTeams(ctx, out, &p, students)
	if err != nil {
		return err
	}
	if opts.DryRun {
		fmt.Fprintf(out, "Nothing was done. Publishing would change the repositories of %d of %s.\n", changed, english.Count(len(students), "student"))
	} else {
		fmt.Fprintf(out, "Changed the repositories of %d of %s.\n", changed, english.Count(len(students), "student"))
	}
	if troubled > 0 {
		return fmt.Errorf("there is a problem for %s; mend it, and run publish again", english.Count(troubled, "student"))
	} else if troubledTeams > 0 {
		return fmt.Errorf("there is a problem for %s; mend it, and run publish again", english.Count(troubledTeams, "team"))
	}
	return nil
}

// publishTeams gives each team of some students a repository for each of its released assignments.
func (c *class) publishTeams(ctx context.Context, out io.Writer, p *githubsync.Publisher, students []roster.Student) (troubled int, _ error) {
	teams, err := p.Teams(ctx, studentIDs(students))
	files, changed := map[string]handout.Files{}, 0
	for _, t := range teams {
		a, _ := c.Assignment(t.Assignment)
		if !a.Released(time.Now()) {
			continue
		}
		if files[a.ID] == nil {
			if files[a.ID], err = handout.Repository(c.Course, a.Exercises); err != nil {
				return troubled, err
			}
		}
		o, err := p.PublishTeam(ctx, t, files[a.ID])
		if printOutcome(out, "The team "+t.Name+", for "+a.ID, o); err != nil {
			return troubled, err
		}
		changed, troubled = changed+min(1, len(o.Done)), troubled+min(1, len(o.Problems))
	}
	if changed > 0 {
		fmt.Fprintf(out, "Teams' repositories with changes: %d.\n", changed)
	}
	return troubled, err
}

func printOutcome(out io.Writer, student string, o githubsync.Outcome) {
	if len(o.Done)+len(o.Notes)+len(o.Problems) == 0 {
		return
	}
	if o.Repo != "" {
		student += ", in " + o.Repo
	}
	fmt.Fprintln(out, tty.Line(student)+":")
	list := func(prefix string, lines []string) {
		for _, line := range lines {
			fmt.Fprintln(out, "  "+prefix+tty.Line(line))
		}
	}
	list("", o.Done)
	list("note: ", o.Notes)
	list("PROBLEM: ", o.Problems)
}
