package export

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/internal/exercise"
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
		if a.BonusPoints() > 0 {
			header = append(header, text("Bonus: "+a.Title))
		}
	}
	t := table{append(header, feedbacks...)}
	for _, s := range g.students {
		var row []cell
		for _, key := range keys {
			row = append(row, text(key.of(s)))
		}
		row = append(row, text(s.Name))
		for _, a := range s.totals {
			row = append(row, moodleScores(a)...)
		}
		for _, a := range s.totals {
			row = append(row, text(moodleFeedback(a)))
		}
		t = append(t, row)
	}
	return t.writeCSV(out)
}

// moodleScores sets apart what a bonus adds beyond the maximum, since one such grade stops the whole import.
func moodleScores(a *scoring.Assignment) []cell {
	switch {
	case a.BonusPoints() == 0:
		return []cell{score(a.Score)}
	case a.Score == nil:
		return []cell{{}, {}}
	}
	within := min(*a.Score, a.MaxScore)
	return []cell{number(within), number(exercise.Round(*a.Score - within))}
}

// asHTML keeps text from being markup, which Moodle reads in feedback.
var asHTML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

func markFeedback(item scoring.Item) string {
	parts := []string{item.Name + ": " + scoresheet.Worth(item) + "."}
	if m := item.Mark; m != nil {
		for _, d := range m.Deductions {
			parts = append(parts, scoresheet.Deduction(d)+".")
		}
		parts = append(parts, m.Comment)
	}
	return asHTML.Replace(strings.TrimSpace(strings.Join(parts, " ")))
}

// moodleFeedback is read by the student, so it has none of the staff's reasons.
func moodleFeedback(a *scoring.Assignment) string {
	switch {
	case a.Excusal != nil:
		return "Excused."
	case a.Score == nil:
		return ""
	case a.Override != nil:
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
	for _, item := range a.Items {
		parts = append(parts, markFeedback(item))
	}
	if a.SlipDays > 0 {
		parts = append(parts, fmt.Sprintf("Slip days used: %d.", a.SlipDays))
	}
	if !a.Final() {
		parts = append(parts, "Not final.")
	}
	return strings.Join(parts, " ")
}
