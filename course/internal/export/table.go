package export

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"

	"lockstep/internal/tty"
)

// table is what the formats with cells have in common. Its first row is the header.
type table [][]cell

// cell keeps text and numbers apart, so that an id stays text and a score a number. The zero cell is blank.
type cell struct {
	text   string
	number *float64
	prose  bool // even while it is blank, so that what is typed into it is no formula
}

func text(s string) cell { return cell{text: tty.Line(s)} }

func texts(all ...string) (cells []cell) {
	for _, s := range all {
		cells = append(cells, text(s))
	}
	return cells
}

func score(points *float64) cell { return cell{number: points} }

func number[T int | float64](n T) cell { return score(new(float64(n))) }

// unlessZero leaves the usual case blank, so that the exceptions stand out.
func unlessZero[T int | float64](n T) cell {
	if n == 0 {
		return cell{}
	}
	return number(n)
}

func decimal(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

// formula matches after a semicolon too, where a spreadsheet in many languages starts a new cell.
var formula = regexp.MustCompile(`(^|;)([\s\pZ]*[=+\-@＝＋－＠])`)

func (c cell) csv() string {
	if c.number != nil {
		return decimal(*c.number)
	}
	return formula.ReplaceAllString(c.text, "$1'$2")
}

func (t table) writeCSV(out io.Writer) error {
	writer := csv.NewWriter(out)
	var record []string
	for _, row := range t {
		record = record[:0]
		for _, c := range row {
			record = append(record, c.csv())
		}
		if err := writer.Write(record); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}
