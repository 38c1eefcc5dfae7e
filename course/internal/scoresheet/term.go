package scoresheet

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
)

// Term is a term's total as JSON.
type Term struct {
	Percent *float64 `json:"percent"`
	SoFar   *float64 `json:"so_far"`
	Final   bool     `json:"final"`
}

// TermTotal gives the total for the term, and the sum that makes it.
func (s Statement) TermTotal() []string {
	t := s.Term.Total
	if t.SoFar == nil {
		return []string{"Term: no total yet."}
	}
	var earned, weights, notes []string
	for _, a := range s.Term.Assignments {
		weight := english.Points(new(a.Weighs()))
		switch {
		case a.Excusal != nil:
			notes = append(notes, a.ID+" is excused")
		case a.MaxScore == 0 || a.Weighs() == 0:
			notes = append(notes, a.ID+" has no weight")
		case a.Score == nil:
			notes = append(notes, a.ID+" has no score yet")
		case a.Dropped:
			notes = append(notes, a.ID+" is dropped")
		default:
			earned = append(earned, fmt.Sprintf("%s × %s/%s", weight, english.Points(a.Score), english.Points(&a.MaxScore)))
			if a.Bonus {
				notes = append(notes, a.ID+" is a bonus")
			} else {
				weights = append(weights, weight)
			}
		}
	}
	state := ", not final"
	if t.Percent == nil {
		state = " so far"
	} else if t.Final {
		state = ", final"
	}
	percent := english.Points(t.SoFar) + "%"
	lines := []string{"Term: " + percent + state + ".", bracket(earned) + " ÷ " + bracket(weights) + " = " + percent}
	if len(notes) > 0 {
		lines = append(lines, strings.Join(notes, "; ")+".")
	}
	return lines
}

func bracket(terms []string) string {
	if len(terms) == 1 {
		return terms[0]
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// Only leaves out the assignments that are not named, if any is. The term's total then goes unsaid.
func (s Statement) Only(assignments []string) Statement {
	if len(assignments) > 0 {
		s.Term.Assignments = slices.DeleteFunc(slices.Clone(s.Term.Assignments), func(a scoring.Assignment) bool { return !slices.Contains(assignments, a.ID) })
	}
	return s
}

// Whole reports whether the statement has every assignment of the course.
func (s Statement) Whole() bool { return len(s.Term.Assignments) == len(s.Course.Assignments) }
