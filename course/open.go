package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/course/internal/home"
	"lockstep/course/internal/owners"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/internal/spelling"
)

// DatabaseVariable holds the gradebook's address where no flag gives it.
const DatabaseVariable = home.Variable

// Place is where a course is, as the flags say.
type Place struct{ Dir, Database string }

func (p Place) address() string { return cmp.Or(p.Database, os.Getenv(DatabaseVariable)) }

// class is a course with its students and its gradebook.
type class struct {
	*config.Course
	Students []roster.Student
	Book     *gradebook.Book

	usualDatabase string // as the course file says
	rosterNotes   int    // rows that were left out or not matched, and guesses
	list          *roster.Roster
	held          []groups.Move // where the roster differs from what is fixed
	groupNotes    []string      // on teams and sections
	inCanvas      []roster.CanvasAssignment
	Hub           *githubapi.Client // nil until connect
}

// readCourse gives a class with neither students nor gradebook.
func (p Place) readCourse() (*class, error) {
	course, err := config.Load(p.Dir)
	if err != nil {
		return nil, err
	}
	c := &class{Course: course, usualDatabase: course.Database}
	course.Database = cmp.Or(p.address(), course.Database)
	return c, nil
}

// read gives a class without its gradebook.
func (p Place) read() (*class, error) {
	c, err := p.readCourse()
	if err != nil {
		return nil, err
	}
	list, err := roster.Read(c.Roster, c.GitHubNames, c.Encoding)
	if err != nil {
		return nil, err
	}
	if err := list.Check(c.HasTeams()); err != nil {
		return nil, err
	}
	c.Students, c.rosterNotes = list.Students, len(list.Notes)+len(list.Unmatched)
	c.inCanvas, c.list = list.Canvas, list
	return c, nil
}

// open gives a class whose Book the caller must close.
func (p Place) open(ctx context.Context) (*class, error) { return p.openWith(ctx, gradebook.Open) }

// openToRead is like open, and takes a read-only course too.
func (p Place) openToRead(ctx context.Context) (*class, error) {
	return p.openWith(ctx, gradebook.OpenToRead)
}

func (p Place) openWith(ctx context.Context, open home.Opener) (*class, error) {
	c, err := p.read()
	if err != nil {
		return nil, err
	}
	if err := c.openBook(ctx, open); err != nil {
		return nil, err
	}
	if err := c.checkIDs(ctx); err != nil {
		return nil, errors.Join(err, c.Book.Close())
	}
	return c, nil
}

// openWithoutRoster is for what must work even while the roster cannot be read.
func (p Place) openWithoutRoster(ctx context.Context, open home.Opener) (*class, error) {
	c, err := p.readCourse()
	if err != nil {
		return nil, err
	}
	return c, c.openBook(ctx, open)
}

func (c *class) openBook(ctx context.Context, open home.Opener) (err error) {
	if c.Book, err = home.Open(ctx, c.Dir, c.Database, open); err != nil {
		return err
	}
	worth := func(l *gradebook.Ledger) map[string]float64 {
		most := map[string]float64{}
		for _, a := range scoring.InForce(c.Course, l).Assignments {
			most[a.ID] = a.MaxPoints()
			for _, e := range a.Exercises {
				most[e.ID] = e.MaxPoints()
			}
		}
		return most
	}
	if err := c.Book.FixShares(ctx, worth); err != nil {
		return errors.Join(err, c.Book.Close())
	}
	return nil
}

// takeInForce makes c's course the one that scores go by, for a command that grades nothing.
func (c *class) takeInForce(ctx context.Context) error {
	return c.Book.View(ctx, func(l *gradebook.Ledger) error {
		c.Course = scoring.InForce(c.Course, l)
		return nil
	})
}

// checkIDs also brings the gradebook's teams and sections up to date, once it is clear who is who.
func (c *class) checkIDs(ctx context.Context) error {
	if err := owners.Check(ctx, c.Book, c.Course, c.Students); err != nil {
		return err
	}
	if err := c.checkSharers(ctx); err != nil {
		return err
	}
	held, err := c.groups().Follow(ctx)
	c.held, c.groupNotes = held, c.groups().Notes(held)
	return err
}

// student finds a student by id, GitHub name, email, login or full name.
func (c *class) student(name string) (roster.Student, error) {
	if i := slices.IndexFunc(c.Students, func(s roster.Student) bool { return s.ID == name }); i >= 0 {
		return c.Students[i], nil
	}
	typed := strings.TrimPrefix(strings.TrimSpace(name), "@")
	matches := slices.DeleteFunc(slices.Clone(c.Students), func(s roster.Student) bool {
		return !slices.ContainsFunc(namesOf(s), func(known string) bool { return known != "" && strings.EqualFold(known, typed) })
	})
	if len(matches) == 1 {
		return matches[0], nil
	} else if len(matches) > 1 {
		return roster.Student{}, fmt.Errorf("%q could be %s; give the id", name, anyOf(matches))
	}
	if near := spelling.Nearest(typed, c.Students, namesOf); len(near) > 0 {
		return roster.Student{}, fmt.Errorf("%q is not on the roster; did you mean %s?", name, anyOf(near))
	}
	return roster.Student{}, fmt.Errorf("%q is not on the roster; give an id, a GitHub name or an email from %s", name, c.Roster)
}

func namesOf(s roster.Student) []string { return []string{s.ID, s.GitHub, s.Email, s.Login, s.Name} }

func anyOf(students []roster.Student) string {
	var labels []string
	for _, s := range students {
		labels = append(labels, label(s))
	}
	return strings.Join(labels, " or ")
}

// students finds the named students, in the roster's order. No name means everybody.
func (c *class) students(names []string) ([]roster.Student, error) {
	wanted := map[string]bool{}
	for _, name := range names {
		s, err := c.student(name)
		if err != nil {
			return nil, err
		}
		wanted[s.ID] = true
	}
	return slices.DeleteFunc(slices.Clone(c.Students), func(s roster.Student) bool { return len(names) > 0 && !wanted[s.ID] }), nil
}

// assignments finds the named assignments, in the course's order. No name means all.
func (c *class) assignments(names []string) ([]config.Assignment, error) {
	for _, name := range names {
		if _, ok := c.Assignment(name); !ok {
			return nil, fmt.Errorf("the course has no assignment %q; it has %s", name, strings.Join(assignmentIDs(c.Assignments), ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(c.Assignments), func(a config.Assignment) bool {
		return len(names) > 0 && !slices.Contains(names, a.ID)
	}), nil
}

func assignmentIDs(assignments []config.Assignment) (ids []string) {
	for _, a := range assignments {
		ids = append(ids, a.ID)
	}
	return ids
}

func studentIDs(students []roster.Student) (ids []string) {
	for _, s := range students {
		ids = append(ids, s.ID)
	}
	return ids
}

// label names a student in a message.
func label(s roster.Student) string {
	if s.Name == "" {
		return s.ID
	}
	return s.ID + " (" + s.Name + ")"
}
