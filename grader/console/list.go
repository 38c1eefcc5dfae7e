package console

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"lockstep/grader/render"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

// listed is an entry of the list in JSON.
type listed struct {
	exercise.Exercise
	MaxScore float64   `json:"max_score"`
	Due      time.Time `json:"due,omitzero"`
}

// List shows the catalogue, and in a student's repository the course's points and due dates.
func (ed Edition) List(out io.Writer, asJSON bool) error {
	catalogue, err := ed.Catalogue()
	if err != nil {
		return err
	}
	if asJSON {
		var entries []listed
		for _, e := range catalogue.Exercises {
			entries = append(entries, listed{e, e.MaxPoints(), ed.Due[e.ID].Time})
		}
		return render.WriteJSON(out, entries)
	}
	table := tty.NewTable(out)
	row := func(id, points, due, task string) {
		if len(ed.Exercises) == 0 {
			table.Row(id, task)
		} else {
			table.Row(id, points, due, task)
		}
	}
	row("EXERCISE", "POINTS", "DUE", "TASK")
	for _, e := range catalogue.Exercises {
		row(e.ID, fmt.Sprint(e.MaxPoints()), cmp.Or(ed.Due[e.ID].Text, "not set"), e.Title)
	}
	return table.Flush()
}
