package export

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
)

type totalJSON struct {
	Student    string         `json:"student"`
	Assignment string         `json:"assignment"`
	Score      *float64       `json:"score"`
	MaxScore   float64        `json:"max_score"`
	Name       string         `json:"name,omitempty"`
	Status     scoring.Status `json:"status"`
	Final      bool           `json:"final"`
	Doubts     []string       `json:"doubts,omitempty"`
	Changed    string         `json:"changed,omitempty"`
	Deadline   time.Time      `json:"deadline,omitzero"`
	DaysLate   int            `json:"days_late"`
	SlipDays   int            `json:"slip_days"`
	Extension  *decisionJSON  `json:"extension,omitempty"`
	Override   *decisionJSON  `json:"override,omitempty"`
	Exercises  []exerciseJSON `json:"exercises"`

	Items    []scoresheet.Item    `json:"items,omitempty"`
	Comments []scoresheet.Comment `json:"comments,omitempty"`
	Excusal  *decisionJSON        `json:"excusal,omitempty"`
	Team     string               `json:"team,omitempty"`
	Weight   float64              `json:"weight"`
	Bonus    bool                 `json:"bonus,omitempty"`
	Dropped  bool                 `json:"dropped,omitempty"`
	Term     scoresheet.Term      `json:"term"` // the same in each of a student's rows
}

type exerciseJSON struct {
	ID           string         `json:"id"`
	Score        *float64       `json:"score"`
	MaxScore     float64        `json:"max_score"`
	Status       scoring.Status `json:"status"`
	Provisional  bool           `json:"provisional,omitempty"`
	Inconclusive bool           `json:"inconclusive,omitempty"`
	Counted      *countedJSON   `json:"counted,omitempty"`
	Override     *decisionJSON  `json:"override,omitempty"`
}

type countedJSON struct {
	Earned   float64   `json:"earned"`
	DaysLate int       `json:"days_late"`
	Penalty  float64   `json:"penalty_percent"`
	At       time.Time `json:"at"`
	Commit   string    `json:"commit,omitempty"`
	Source   string    `json:"source"`
	Version  string    `json:"version"`
}

type decisionJSON struct {
	Who string    `json:"who"`
	Why string    `json:"why"`
	At  time.Time `json:"at"`
}

// writeJSON encodes one total at a time, since a large class's come to tens of megabytes.
func (g *Grades) writeJSON(out io.Writer) error {
	buffered := bufio.NewWriter(out) // It keeps its first error for Flush.
	fmt.Fprint(buffered, "[")
	separator := ""
	for _, s := range g.students {
		for _, a := range s.totals {
			total, err := json.MarshalIndent(g.totalJSON(s, a), "  ", "  ")
			if err != nil {
				return err
			}
			fmt.Fprintf(buffered, "%s\n  %s", separator, total)
			separator = ","
		}
	}
	fmt.Fprint(buffered, "\n]\n")
	return buffered.Flush()
}

func (g *Grades) totalJSON(s student, a *scoring.Assignment) totalJSON {
	total := totalJSON{
		Student: s.ID, Assignment: a.ID, Score: a.Score, MaxScore: a.MaxScore, Name: s.Name, Status: a.Status,
		Final: a.Final(), Doubts: a.Doubts, Changed: a.Change(),
		Deadline: a.Deadline.In(g.course.Zone), DaysLate: daysLate(a), SlipDays: a.SlipDays,
		Items: scoresheet.Items(a, g.course.Zone), Comments: scoresheet.Comments(a, g.course.Zone),
		Team: a.Team, Weight: a.Weighs(), Bonus: a.Bonus, Dropped: a.Dropped, Term: scoresheet.Term(s.term.Total),
	}
	if a.Excusal != nil {
		total.Excusal = g.decisionJSON(a.Excusal.Decision)
	}
	if a.Extension != nil {
		total.Extension = g.decisionJSON(extension(a))
	}
	if a.Override != nil {
		total.Override = g.decisionJSON(a.Override.Decision)
	}
	for _, e := range a.Work {
		part := exerciseJSON{ID: e.ID, Score: e.Score, MaxScore: e.MaxScore, Status: e.Status, Provisional: e.Provisional, Inconclusive: a.Inconclusive(&e)}
		if c := counted(e); c != nil {
			part.Counted = &countedJSON{c.Earned, c.DaysLate, c.Penalty, c.Since.In(g.course.Zone), c.Commit, c.Source, c.Report.Basis.Version}
		}
		if e.Override != nil {
			part.Override = g.decisionJSON(e.Override.Decision)
		}
		total.Exercises = append(total.Exercises, part)
	}
	return total
}

func (g *Grades) decisionJSON(d gradebook.Decision) *decisionJSON {
	return &decisionJSON{d.Who, d.Why, d.At.In(g.course.Zone)}
}
