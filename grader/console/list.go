package console

import (
	"io"

	"lockstep/grader/render"
	"lockstep/internal/tty"
)

// List shows the catalogue.
func (ed Edition) List(out io.Writer, asJSON bool) error {
	catalogue, err := ed.Catalogue()
	if err != nil {
		return err
	}
	if asJSON {
		return render.WriteJSON(out, catalogue.Exercises)
	}
	table := tty.NewTable(out)
	table.Row("EXERCISE", "TASK")
	for _, e := range catalogue.Exercises {
		table.Row(e.ID, e.Title)
	}
	return table.Flush()
}
