package scoresheet

import (
	"fmt"
	"io"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
)

// Worth gives an item's score and points, as in "4 of 5".
func Worth(item scoring.Item) string {
	text := english.Points(item.Score) + " of " + english.Points(&item.Points)
	if item.Bonus {
		text += " (bonus)"
	}
	return text
}

// Deduction gives a deduction as in "−2: Starvation is not covered".
func Deduction(d config.Deduction) string { return "−" + english.Points(&d.Points) + ": " + d.Reason }

func (s Statement) writeItem(out io.Writer, item scoring.Item) {
	say(out, "\n  %s: %s, %s", item.Name, Worth(item), item.Status)
	for _, m := range item.History {
		what := "Withdrawn"
		if m.Score != nil {
			what = "Marked " + english.Points(m.Score) + " of " + english.Points(&m.OutOf)
		}
		say(out, "  %s, by %s at %s.", what, m.Who, s.Course.Format(m.At))
	}
	if item.Mark == nil {
		return
	}
	for _, d := range item.Mark.Deductions {
		say(out, "    %s", Deduction(d))
	}
	quote(out, item.Mark.Comment)
	if item.Outdated {
		say(out, "  Work has been handed in since.")
	}
}

// writeByHand gives the written answers, the marks and the comments on lines.
func (s Statement) writeByHand(out io.Writer, a *scoring.Assignment) {
	for _, item := range a.Items {
		s.writeItem(out, item)
	}
	if len(a.Items)+len(a.Answers)+len(a.Comments) == 0 {
		return
	}
	fmt.Fprintln(out)
	for _, answer := range a.Answers {
		state := "on time"
		switch {
		case answer.TooLate:
			state = "too late"
		case !answer.Current:
			state = "replaced since"
		case answer.DaysLate > 0:
			state = english.Count(answer.DaysLate, "day") + " late"
		}
		say(out, "  Written answer %s, handed in at %s, %s.", answer.Name, s.Course.Format(answer.At), state)
	}
	for _, c := range a.Comments {
		say(out, "  On %s:%d of source %.7s, by %s at %s:", c.File, c.Line, c.Source, c.Who, s.Course.Format(c.At))
		quote(out, c.Text)
	}
	if r := a.MarksReleased; r != nil {
		say(out, "  Marks and comments were released by %s at %s.", r.Who, s.Course.Format(r.At))
	} else {
		say(out, "  Marks and comments are not released.")
	}
}

func quote(out io.Writer, text string) {
	for line := range strings.Lines(text) {
		say(out, "    > %s", line)
	}
}

// Item is a manual item as JSON.
type Item struct {
	Name     string         `json:"name"`
	Status   scoring.Status `json:"status"`
	Score    *float64       `json:"score"`
	MaxScore float64        `json:"max_score"`
	Bonus    bool           `json:"bonus,omitempty"`
	Outdated bool           `json:"outdated,omitempty"`
	Mark     *mark          `json:"mark,omitempty"`
	Earlier  []mark         `json:"earlier,omitempty"`
}

type mark struct {
	Score      *float64           `json:"score"`
	OutOf      float64            `json:"out_of"`
	Deductions []config.Deduction `json:"deductions,omitempty"`
	Comment    string             `json:"comment,omitempty"`
	By         string             `json:"by"`
	At         time.Time          `json:"at"`
}

// Items gives an assignment's manual items as plain data.
func Items(a *scoring.Assignment, zone *time.Location) (items []Item) {
	for _, item := range a.Items {
		data := Item{Name: item.Name, Status: item.Status, Score: item.Score, MaxScore: item.Points, Bonus: item.Bonus, Outdated: item.Outdated}
		for _, m := range item.History {
			if given := (mark{m.Score, m.OutOf, m.Deductions, m.Comment, m.Who, m.At.In(zone)}); m == item.Mark {
				data.Mark = &given
			} else {
				data.Earlier = append(data.Earlier, given)
			}
		}
		items = append(items, data)
	}
	return items
}

// Comment is a comment on a line, as JSON.
type Comment struct {
	Exercise string    `json:"exercise,omitempty"`
	Source   string    `json:"source"`
	File     string    `json:"file"`
	Line     int       `json:"line"`
	Text     string    `json:"text"`
	By       string    `json:"by"`
	At       time.Time `json:"at"`
}

// Comments gives the comments on an assignment's lines as plain data.
func Comments(a *scoring.Assignment, zone *time.Location) (comments []Comment) {
	for _, c := range a.Comments {
		comments = append(comments, Comment{c.Exercise, c.Source, c.File, c.Line, c.Text, c.Who, c.At.In(zone)})
	}
	return comments
}

type answer struct {
	Name     string          `json:"name"`
	Source   string          `json:"source"`
	At       time.Time       `json:"at"`
	Clock    gradebook.Clock `json:"clock"`
	Current  bool            `json:"current"`
	DaysLate int             `json:"days_late"`
	TooLate  bool            `json:"too_late,omitempty"`
}

func answers(a *scoring.Assignment, zone *time.Location) (all []answer) {
	for _, v := range a.Answers {
		all = append(all, answer{v.Name, v.Document, v.At.In(zone), v.Clock, v.Current, v.DaysLate, v.TooLate})
	}
	return all
}
