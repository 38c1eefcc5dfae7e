package roster

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Sheet is any table with a row or more for each student, such as one of marks.
type Sheet struct {
	Headings []string // empty for a column that says who the student is
	Rows     []SheetRow
	Notes    []string
}

// SheetRow is a row below the header.
type SheetRow struct {
	Number int      // as an editor or a spreadsheet shows it
	Who    string   // the id, or what stands in for it
	Name   string   // if the sheet has names beside that
	Cells  []string // one for each heading, as typed
	Err    error    // why the row cannot be read
}

// ReadSheet reads a file as [Read] would, and leaves its other columns to the caller.
func ReadSheet(file, encoding string) (*Sheet, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file", file)
	} else if err != nil {
		return nil, err
	}
	s, err := ParseSheet(data, encoding)
	if err != nil {
		return nil, inFile(file, err)
	}
	return s, nil
}

// ParseSheet is [ReadSheet] for a file's content.
func ParseSheet(data []byte, encoding string) (*Sheet, error) {
	t, err := readTable(data, encoding)
	if err != nil {
		return nil, err
	}
	if _, score := t.header(); score == 0 {
		return nil, errors.New(`no row names the columns; it needs a header with a column "student", and commas, semicolons or tabs between the cells`)
	}
	l, err := lay(t)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Notes: l.notes}
	for i := range l.head.cells {
		s.Headings = append(s.Headings, l.head.cell(i))
	}
	for _, column := range l.columns {
		s.Headings[column] = ""
	}
	key, _ := l.key()
	for _, r := range l.below {
		if isPointsRow(r) {
			continue
		}
		row := SheetRow{Number: r.number, Name: l.name(r), Cells: make([]string, len(s.Headings))}
		copy(row.Cells, r.cells)
		row.Who, err = parseID(l.get(r, key))
		row.Err = cmp.Or(l.aligned(r), err)
		s.Rows = append(s.Rows, row)
	}
	return s, nil
}

// Blank reports whether a cell says nothing, in one of the ways that people and programs write that.
func Blank(cell string) bool { return filled(clean(cell)) == "" }

// Plain gives what a person sees in a cell, on one line.
func Plain(cell string) string { return clean(cell) }

// Mistakes joins those of a file's rows into one error, which does not fill the screen.
func Mistakes(file string, errs ...error) error { return inFile(file, errs...) }
