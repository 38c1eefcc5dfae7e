package export

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lockstep/course/internal/marksheet"
	"lockstep/course/internal/scoring"
	"lockstep/internal/tty"
)

// WriteMarkSheet writes a sheet to fill in for the one assignment that was gathered, and counts its rows.
func (g *Grades) WriteMarkSheet(file string) (rows int, err error) {
	if _, err := os.Lstat(file); err == nil {
		return 0, fmt.Errorf("%s exists, and may hold marks; read them with --from, or choose another name", file)
	}
	t := g.markSheet()
	var data bytes.Buffer
	if strings.EqualFold(filepath.Ext(file), ".xlsx") {
		err = writeWorkbook(&data, sheet{"Marks", t})
	} else {
		data.WriteString("\ufeff") // Without it, Excel would spoil every accent in a comment.
		err = t.writeCSV(&data)
	}
	if err != nil {
		return 0, err
	}
	return len(t) - 1, replaceFile(file, &data)
}

// markSheet has one row for each team, so that no mark has to be typed twice.
func (g *Grades) markSheet() table {
	names := map[string]string{}
	for _, s := range g.students {
		names[s.ID] = cmp.Or(s.Name, s.ID)
	}
	header := texts("student", "name")
	teams := g.hasTeams(0)
	if teams {
		header = append(header, text(marksheet.TeamHeading))
	}
	header = append(header, texts(marksheet.AssignmentHeading, marksheet.StatusHeading)...)
	for _, item := range g.assignments[0].Manual {
		score, comment, deductions := marksheet.Headings(item)
		if header = append(header, texts(score, comment)...); len(item.Deductions) > 0 {
			header = append(header, text(deductions))
		}
	}
	t, listed := table{append(header, text(marksheet.VersionHeading))}, map[string]bool{}
	for _, s := range g.students {
		a := s.totals[0]
		if slices.ContainsFunc(a.TeamMates, func(id string) bool { return listed[id] }) {
			continue
		}
		listed[s.ID] = true
		row := texts(s.ID, s.Name)
		if teams {
			members := []string{a.Team}
			for _, id := range a.TeamMates {
				members = append(members, "with "+cmp.Or(names[id], id))
			}
			row = append(row, text(strings.Join(members, ", ")))
		}
		row = append(row, texts(a.ID, markingStatus(a))...)
		for _, item := range a.Items {
			row = append(row, markCells(item)...)
		}
		t = append(t, append(row, text(marksheet.Version(g.revision))))
	}
	return t
}

func markingStatus(a *scoring.Assignment) string {
	switch has := func(is func(scoring.Item) bool) bool { return slices.ContainsFunc(a.Items, is) }; {
	case len(a.TeamMates) == 0 && (a.Excusal != nil || a.Override != nil):
		return string(a.Status)
	case has(func(item scoring.Item) bool { return item.Status == scoring.Unmarked }):
		return string(scoring.Unmarked)
	case has(func(item scoring.Item) bool { return item.Outdated }):
		return "new work since"
	case has(func(item scoring.Item) bool { return item.Status == scoring.Marked }):
		return string(scoring.Marked)
	}
	return string(scoring.Missing)
}

func markCells(item scoring.Item) []cell {
	cells := []cell{{}, {prose: true}, {prose: true}}
	if m := item.Mark; m != nil {
		cells[0], cells[1].text, cells[2].text = score(item.Score), tty.Clean(m.Comment), tty.Line(marksheet.List(m.Deductions))
	}
	if len(item.Deductions) == 0 {
		return cells[:2]
	}
	return cells
}
