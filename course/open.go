package course

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/hub"
	"lockstep/course/internal/roster"
)

// databaseVariable keeps a password off the command line and out of the course file.
const databaseVariable = "LOCKSTEP_DATABASE"

// place is where a course is, as the flags say.
type place struct{ dir, database string }

func (p *place) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&p.dir, "course", ".", "the course is in `DIR`")
	cmd.Flags().StringVar(&p.database, "database", "",
		"the gradebook is at `ADDRESS`, a file or postgres://… (default: $"+databaseVariable+", or as the course file says)")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
}

func (p place) address() string { return cmp.Or(p.database, os.Getenv(databaseVariable)) }

// class is a course with its students and its gradebook.
type class struct {
	*config.Course
	Students []roster.Student
	Book     *gradebook.Book

	rosterNotes int         // rows that were left out or not matched, and guesses
	Hub         *hub.Client // nil until connect
}

// read gives a class without its gradebook.
func (p place) read() (*class, error) {
	course, err := config.Load(p.dir)
	if err != nil {
		return nil, err
	}
	course.Database = cmp.Or(p.address(), course.Database)
	list, err := roster.Load(course.Roster, course.GitHubNames)
	if err != nil {
		return nil, err
	}
	return &class{Course: course, Students: list.Students, rosterNotes: len(list.Notes) + len(list.Unmatched)}, nil
}

// open gives a class whose Book the caller must close.
func (p place) open(ctx context.Context) (*class, error) {
	c, err := p.read()
	if err != nil {
		return nil, err
	}
	c.Book, err = gradebook.Open(ctx, c.Database)
	return c, err
}

// student finds a student by id, GitHub name, email, login or full name.
func (c *class) student(name string) (roster.Student, error) {
	if i := slices.IndexFunc(c.Students, func(s roster.Student) bool { return s.ID == name }); i >= 0 {
		return c.Students[i], nil
	}
	var matches, near []string
	var match roster.Student
	typed := strings.ToLower(strings.TrimPrefix(strings.TrimSpace(name), "@"))
	for _, s := range c.Students {
		known := slices.DeleteFunc([]string{s.ID, s.GitHub, s.Email, s.Login, s.Name}, func(k string) bool { return k == "" })
		if slices.ContainsFunc(known, func(k string) bool { return strings.EqualFold(k, typed) }) {
			match, matches = s, append(matches, label(s))
		} else if len(near) < 3 && slices.ContainsFunc(known, func(k string) bool {
			k = strings.ToLower(k)
			return len(typed) >= 3 && strings.Contains(k, typed) || levenshtein.ComputeDistance(k, typed) <= len(typed)/4
		}) {
			near = append(near, label(s))
		}
	}
	switch {
	case len(matches) == 1:
		return match, nil
	case len(matches) > 1:
		return match, fmt.Errorf("%q could be %s; give the id", name, strings.Join(matches, " or "))
	case len(near) > 0:
		return match, fmt.Errorf("%q is not on the roster; did you mean %s?", name, strings.Join(near, " or "))
	}
	return match, fmt.Errorf("%q is not on the roster; give an id, a GitHub name or an email from %s", name, c.Roster)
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
