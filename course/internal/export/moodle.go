package export

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/scoring"
)

// moodleKey is a column that Moodle can find a user by.
type moodleKey struct {
	heading string
	of      func(student) string
}

// moodleKeys gives only the columns that name each student once: a blank or a repeat would stop
// the import, or give a grade to somebody else.
func (g *Grades) moodleKeys() []moodleKey {
	return slices.DeleteFunc([]moodleKey{
		{"ID number", student.number},
		{"Email address", func(s student) string { return s.Email }},
		{"Username", func(s student) string { return strings.ToLower(s.Login) }},
	}, func(key moodleKey) bool {
		seen := map[string]bool{"": true}
		for _, s := range g.students {
			seen[strings.ToLower(key.of(s))] = true
		}
		return len(seen) <= len(g.students)
	})
}

func (g *Grades) writeMoodle(out io.Writer) error {
	keys := g.moodleKeys()
	if len(keys) == 0 {
		return errors.New("the roster has nothing that Moodle knows a student by; give every student an id, or an email address of their own")
	}
	var header, feedbacks []cell
	for _, key := range keys {
		header = append(header, text(key.heading))
	}
	header = append(header, text("Full name"))
	for _, a := range g.assignments {
		header, feedbacks = append(header, text(a.Title)), append(feedbacks, text("Feedback: "+a.Title))
	}
	t := table{append(header, feedbacks...)}
	for _, s := range g.students {
		var row []cell
		for _, key := range keys {
			row = append(row, text(key.of(s)))
		}
		row = append(row, text(s.Name))
		for _, a := range s.totals {
			row = append(row, score(a.Score))
		}
		for _, a := range s.totals {
			row = append(row, text(feedback(a)))
		}
		t = append(t, row)
	}
	return t.writeCSV(out)
}

// feedback is read by the student, so it has none of the staff's reasons.
func feedback(a *scoring.Assignment) string {
	if a.Score == nil {
		return ""
	} else if a.Override != nil {
		return "Set by the staff."
	}
	var parts []string
	for _, e := range a.Work {
		part := e.ID + ": "
		if e.Score != nil {
			part += decimal(*e.Score) + " of " + decimal(e.MaxScore)
		}
		switch c := counted(e); {
		case e.Override != nil:
			part += ", set by the staff"
		case e.Score == nil:
			part += "nothing counts yet"
		case c == nil:
			part += ", nothing handed in on time"
		case c.Penalty > 0:
			part += fmt.Sprintf(", after %s%% off for lateness", decimal(c.Penalty))
		}
		parts = append(parts, part+".")
	}
	if a.SlipDays > 0 {
		parts = append(parts, fmt.Sprintf("Slip days used: %d.", a.SlipDays))
	}
	if !a.Final() {
		parts = append(parts, "Not final.")
	}
	return strings.Join(parts, " ")
}
