package roster

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// headerDepth is how many rows from the top a header may be.
const headerDepth = 50

// header finds the first of the rows that name the most kinds of column. A score of 0 means none.
func (t table) header() (at, score int) {
	for i, r := range t.rows[:min(len(t.rows), headerDepth)] {
		if s := headerScore(r); s > score {
			at, score = i, s
		}
	}
	return at, score
}

func headerScore(r row) (score int) {
	seen := map[field]bool{}
	for _, cell := range r.cells {
		if f, certainty := meaning(cell); !seen[f] {
			seen[f], score = true, score+certainty
		}
	}
	return score
}

// layout is a table whose columns have their meaning.
type layout struct {
	table
	head         row
	above, below []row
	columns      map[field]int
	canvas       bool
	team         int // see teamColumn
}

func lay(t table) (*layout, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("the file is empty; it needs a header, such as id,name,email,github, and a row for each student")
	}
	at, score := t.header()
	if score == 0 {
		return nil, errors.New("no row names the columns; add a first row such as id,name,email,github, with commas, semicolons or tabs between them")
	}
	l := &layout{table: t, head: t.rows[at], above: t.rows[:at], columns: map[field]int{}}
	// Lists that were joined end to end repeat their header.
	l.below = slices.DeleteFunc(slices.Clone(t.rows[at+1:]), func(r row) bool {
		return slices.EqualFunc(r.cells, l.head.cells, strings.EqualFold)
	})
	for _, certainty := range []int{byName, byPhrase} {
		if err := l.assign(certainty); err != nil {
			return nil, atRow(l.head.number, err)
		}
	}
	l.settle()
	l.team, _, _ = l.teamColumn()
	return l, nil
}

// assign gives each field that has no column yet the one whose heading means it.
func (l *layout) assign(certainty int) error {
	for i, heading := range l.head.cells {
		f, c := meaning(heading)
		if c != certainty {
			continue
		}
		rival, taken := l.columns[f]
		if !taken || l.isEmpty(rival) {
			l.columns[f] = i
			continue
		}
		_, rivalCertainty := meaning(l.head.cells[rival])
		differ := slices.ContainsFunc(l.below, func(r row) bool { return r.cell(i) != "" && r.cell(i) != r.cell(rival) })
		if differ && rivalCertainty == certainty && f != sectionField && f != loginField {
			return fmt.Errorf("columns %d (%q) and %d (%q) differ, and either could be the %s; rename or remove one",
				rival+1, l.head.cell(rival), i+1, l.head.cell(i), strings.TrimPrefix(string(f), "plain "))
		}
	}
	return nil
}

// settle decides the columns whose meaning depends on the others.
func (l *layout) settle() {
	hasSIS := l.has(sisField) || l.has(loginField) && letters(l.heading(loginField)) == "sisloginid"
	l.canvas = l.has(plainIDField) && (hasSIS || slices.ContainsFunc(l.below, isPointsRow))
	if !l.has(nameField) && !l.has(familyField) {
		l.move(studentField, nameField)
	}
	if !l.canvas {
		l.move(studentField, plainIDField)
	}
	if slices.ContainsFunc(l.below, func(r row) bool { return !isDigits(l.get(r, githubIDField)) }) {
		l.move(githubIDField, githubField)
	}
}

func (l *layout) move(from, to field) {
	if l.has(from) && !l.has(to) {
		l.columns[to] = l.columns[from]
	}
}

// key is the column of the ids: the best one that is not empty throughout.
func (l *layout) key() (f field, found bool) {
	order := []field{sisField, idField, plainIDField, loginField, emailField, githubField}
	if l.canvas { // Its own id means nothing outside it.
		order = []field{sisField, idField, loginField, plainIDField}
	}
	for _, f := range order {
		if l.has(f) && !l.isEmpty(l.columns[f]) {
			return f, true
		}
	}
	return "", false
}

func (l *layout) has(f field) bool {
	_, has := l.columns[f]
	return has
}

func (l *layout) isEmpty(column int) bool {
	return !slices.ContainsFunc(l.below, func(r row) bool { return filled(r.cell(column)) != "" })
}

func (l *layout) heading(f field) string { return l.get(l.head, f) }

func (l *layout) get(r row, f field) string {
	if column, has := l.columns[f]; has {
		return r.cell(column)
	}
	return ""
}

func (r row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return clean(r.cells[column])
}

// texts gives the cells that are not empty.
func (r row) texts() (texts []string) {
	for i := range r.cells {
		if text := r.cell(i); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}
