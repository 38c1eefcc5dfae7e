package scoring

import (
	"maps"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// Audience says what the readers of a standing must not learn.
type Audience struct {
	Posted bool // marks and comments, until they are released
	Team   bool // whatever is personal: overrides, excusals, slip days, and work done alone
}

// TermFor works a standing out without the facts that its readers must not learn. Leaving them out
// of the words would not do: a mark shows in sums and statuses, and may move slip days.
func TermFor(course *config.Course, ledger *gradebook.Ledger, student string, readers Audience) Term {
	whole := New(course, ledger).Term(student)
	students, withheld := []string{student}, map[string]float64{}
	for _, a := range whole.Assignments {
		students = append(students, a.Holders...)
		if readers.Posted && a.MarksReleased == nil && (len(a.Items) > 0 || len(a.Comments) > 0) {
			withheld[a.ID] = a.ByHand
		}
	}
	if len(withheld) == 0 && !readers.Team {
		return whole
	}
	known := *course
	if readers.Team {
		known.SlipDays = 0
	}
	t := New(&known, ledger.Redacted(students, func(r *gradebook.Record) {
		if withhold(r, withheld); readers.Team {
			r.Overrides, r.Excusals, r.Finals = nil, nil, nil
		}
	})).Term(student)
	if readers.Team {
		t.Assignments, t.Total = slices.DeleteFunc(t.Assignments, func(a Assignment) bool { return a.Team == "" }), Total{}
	}
	return t
}

// withhold takes some assignments' marks, whose sums it is given, out of a record.
func withhold(r *gradebook.Record, sums map[string]float64) {
	has := func(assignment string) bool { _, found := sums[assignment]; return found }
	r.Marks = slices.DeleteFunc(slices.Clone(r.Marks), func(m *gradebook.Mark) bool { return has(m.Assignment) })
	r.Comments = slices.DeleteFunc(slices.Clone(r.Comments), func(c *gradebook.Comment) bool { return has(c.Assignment) })
	// A final total keeps its slip days only while the rest adds up to it.
	r.Finals = maps.Clone(r.Finals)
	for id, given := range r.Finals {
		rest := *given
		rest.Score = exercise.Round(rest.Score - sums[id])
		r.Finals[id] = &rest
	}
}
