// Package plain writes numbers, tables and untrusted text for a terminal.
package plain

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

// Line makes text from a student or a roster safe for a terminal.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		} else if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Points writes a score. None is a dash, and never a zero.
func Points(score *float64) string {
	if score == nil {
		return "-"
	}
	return strconv.FormatFloat(*score, 'f', -1, 64)
}

// Count gives "1 day" or "2 days".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Table lines cells up in columns.
type Table struct {
	out     io.Writer
	text    bytes.Buffer
	columns *tabwriter.Writer
}

// NewTable begins a table, which Flush writes to out.
func NewTable(out io.Writer) *Table {
	t := &Table{out: out}
	t.columns = tabwriter.NewWriter(&t.text, 0, 0, 2, ' ', 0)
	return t
}

// Row adds a row.
func (t *Table) Row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprint(t.columns, Line(cell), "\t")
	}
	fmt.Fprintln(t.columns)
}

// Flush writes the table.
func (t *Table) Flush() {
	t.columns.Flush()
	for line := range strings.Lines(t.text.String()) {
		fmt.Fprintln(t.out, strings.TrimRight(line, " \n"))
	}
}
