package roster

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// table is a file as a grid, before any column has a meaning.
type table struct {
	rows      []row // without blank ones
	separator rune  // 0 in a workbook
	notes     []string
}

type row struct {
	number int // as an editor or a spreadsheet shows it
	cells  []string
}

func (t *table) add(number int, cells []string) {
	// A row of dashes underlines a header, and one of backticks fences a table that was pasted.
	if slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(clean(cell), "-=:+`~_* ") != "" }) {
		t.rows = append(t.rows, row{number, cells})
	}
}

const saveAs = "save it as CSV or .xlsx"

func readTable(data []byte, encoding string) (table, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return table{}, errors.New("this is an old .xls workbook, or one with a password; " + saveAs + ", without a password")
	}
	text, err := decode(data, encoding)
	if notTable.MatchString(text) {
		return table{}, errors.New("this is not a table of text; " + saveAs)
	} else if err != nil {
		return table{}, err
	}
	t, err := readText(text + "\n")
	if encoding != "" && !bytes.ContainsRune(data, 0) && utf8.Valid(data) && text != lineEnds.Replace(string(data)) {
		t.notes = []string{fmt.Sprintf("it is read as %s, but is valid UTF-8; if names look wrong, name no encoding", encoding)}
	}
	return t, err
}

var (
	notTable      = regexp.MustCompile(`(?i)^\s*(%PDF|<[!?]|<html|<table|\{|\[\s*\{)`)
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([^"\n\x{fffd}])"?[,;\t]*\n`)
)

// readText takes the separator that gives the best header, unless the file names its own.
func readText(text string) (best table, err error) {
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		return split(text[len(match[0])-1:], []rune(match[1])[0])
	}
	most := -1
	for _, separator := range ",;\t|" {
		t, splitErr := split(text, separator)
		if _, score := t.header(); score > most {
			best, err, most = t, splitErr, score
		}
	}
	return best, err
}

// split gives the rows before a mistake along with its error.
func split(text string, separator rune) (table, error) {
	t := table{separator: separator}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	reader.LazyQuotes = true // for Robert "Bob" Smith
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return t, err
		}
		number, _ := reader.FieldPos(0)
		// A lenient reader lets an open quote swallow the students below it, so a cell of
		// several lines must be quoted by the book.
		for _, cell := range cells {
			if strings.Contains(cell, "\n") && !strings.Contains(text[start:reader.InputOffset()], `"`+strings.ReplaceAll(cell, `"`, `""`)+`"`) {
				return t, atRow(number, errOpenQuote)
			}
		}
		t.add(number, cells)
	}
}

var errOpenQuote = errors.New(`a cell starts with a quote (") and does not end with one; close the quote, or remove it`)

func atRow(number int, err error) error { return fmt.Errorf("row %d: %w", number, err) }
