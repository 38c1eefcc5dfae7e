// Package triage carries out what staff decide about work as it came in: whose and which exercise
// unread work is, that it is none, or that a time was given wrongly.
package triage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// Case is unread work on one assignment, as it bears on one student or on the class.
type Case struct {
	scoring.Unread
	For     string   // the student, or the first of a team; empty for an entry of nobody's, as it bears on everybody
	Holding []string // the students whose totals it keeps from being final
}

// Open reports whether c waits for staff.
func (c *Case) Open() bool { return len(c.Holding) > 0 || c.For == "" && c.Outcome == "" }

// Scope is the part of a course that a command means.
type Scope struct {
	Course      *config.Course
	Assignments []config.Assignment
	Students    []string
	Everybody   bool // the command named no students
}

// Cases lists the unread work in a scope, settled or not.
func (s Scope) Cases(l *gradebook.Ledger) (cases []Case) {
	type subject struct{ assignment, code, owner string } // a team's members share a case
	index := map[subject]int{}
	for _, a := range s.Assignments {
		for _, u := range scoring.UnreadOf(l, nil, a.ID, l.Unowned()) {
			if s.Everybody {
				index[subject{a.ID, u.Code, ""}], cases = len(cases), append(cases, Case{Unread: u})
			}
		}
	}
	calculator := scoring.New(s.Course, l)
	for _, student := range s.Students {
		term := calculator.Term(student)
		for _, a := range s.Assignments {
			for _, u := range term.Assignment(a.ID).Unread {
				of := subject{a.ID, u.Code, ""}
				if u.Student != "" || !s.Everybody {
					of.owner = l.Group(student, &a).Owner()
				}
				if _, listed := index[of]; !listed {
					index[of], cases = len(cases), append(cases, Case{Unread: u, For: student})
				}
				if c := &cases[index[of]]; len(u.Holds) > 0 {
					c.Holding = append(c.Holding, student)
				}
			}
		}
	}
	return cases
}

// Named picks the cases that some codes, or names of a download's entries, mean.
func Named(cases []Case, names []string) ([]Case, error) {
	means := func(name string, c Case) bool {
		return strings.EqualFold(c.Code, name) || strings.HasPrefix(c.Name+"/", strings.TrimSuffix(name, "/")+"/")
	}
	for _, name := range names {
		if !slices.ContainsFunc(cases, func(c Case) bool { return means(name, c) }) {
			return nil, fmt.Errorf("there is no unread work %q; `lockstep unread --all` lists the codes", name)
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c Case) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return means(name, c) })
	}), nil
}

// Pieces groups the cases that are about one thing, which may bear on several assignments, and if
// its name does not say whose it is, on several students.
func Pieces(cases []Case) (pieces [][]Case) {
	index := map[[2]string]int{}
	for _, c := range cases {
		key := [2]string{c.Code, c.For}
		if c.Kind == gradebook.Nameless {
			key[1] = ""
		}
		if _, known := index[key]; !known {
			index[key], pieces = len(pieces), append(pieces, nil)
		}
		pieces[index[key]] = append(pieces[index[key]], c)
	}
	return pieces
}

// State says in a word or two where c stands.
func (c *Case) State() string {
	if c.Open() {
		return "open"
	}
	return cmp.Or(string(c.Outcome), "changes nothing")
}
