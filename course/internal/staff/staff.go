// Package staff checks and records what staff decide, for the commands and the browser alike.
package staff

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/exercise"
)

// Member is somebody on the staff of a course.
type Member struct {
	Course *config.Course
	Book   *gradebook.Book
	Name   string
	// Seen, if set, is the revision of the ledger that they were looking at. A decision that would
	// replace a later one is then refused.
	Seen *int64
}

// Refusal says why a decision was not recorded. Any other error is the gradebook's.
type Refusal struct { //nolint:errname // staff read it as an answer, not as a fault
	Reason   string
	Conflict bool // it would have replaced a decision that its maker has not seen
}

func (r *Refusal) Error() string { return r.Reason }

func refuse(format string, args ...any) error { return &Refusal{Reason: fmt.Sprintf(format, args...)} }

// ParseScore reads points as people type them.
func ParseScore(text string) (float64, error) {
	score, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	// Three digits after a comma may be thousands.
	_, decimals, _ := strings.Cut(strings.TrimSpace(text), ",")
	if err != nil || !(score >= 0) || strings.ContainsAny(text, "-xXeEiI_") || len(decimals) == 3 {
		return 0, refuse("%q is no score; give points, such as 7.5", text)
	}
	return exercise.Round(score), nil
}

// view is the book at the moment of a decision.
type view struct {
	*gradebook.Ledger
	calculator *scoring.Calculator
	course     *config.Course
}

func (v view) standing(student, assignment string) (*scoring.Assignment, error) {
	term := v.calculator.Term(student)
	if a := term.Assignment(assignment); a != nil {
		return a, nil
	}
	return nil, v.noAssignment(assignment)
}

// owner gives the id under which a student's marks and comments on an assignment are recorded.
func (v view) owner(student string, a *scoring.Assignment) string {
	return v.Group(student, a.Assignment).Owner()
}

// sameTeams refuses a decision for a team, if m may have been looking at other members.
func (m Member) sameTeams(v view, a *scoring.Assignment) error {
	if p := v.LastCorrection(a.ID); p != nil {
		return m.unseen(p.ID, p.Who, "corrected the "+string(p.Kind)+"s", p.At)
	}
	return nil
}

func (v view) noAssignment(id string) error {
	var ids []string
	for _, a := range v.course.Assignments {
		ids = append(ids, a.ID)
	}
	return refuse("the course has no assignment %q; it has %s", id, strings.Join(ids, ", "))
}

type write = func(*gradebook.Tx) error

// decide is [gradebook.Book.Decide], with the course that is in force.
func (m Member) decide(ctx context.Context, check func(view) (write, error)) error {
	return m.Book.Decide(ctx, func(l *gradebook.Ledger) (write, error) {
		calculator := scoring.New(m.Course, l)
		return check(view{l, calculator, calculator.Course()})
	})
}

// unseen refuses to replace the record with an id, if m has not seen it.
func (m Member) unseen(id int64, who, did string, at time.Time) error {
	if m.Seen == nil || id <= *m.Seen {
		return nil
	}
	return &Refusal{fmt.Sprintf("%s %s at %s, after you had looked; see that first, and then decide again", who, did, m.Course.Format(at)), true}
}

func (m Member) decision(why string) (gradebook.Decision, error) {
	if strings.TrimSpace(why) == "" {
		return gradebook.Decision{}, refuse("give a reason; it is kept with the grade")
	}
	return gradebook.Decision{Who: m.Name, Why: why, At: time.Now()}, nil
}
