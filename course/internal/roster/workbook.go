package roster

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// largestWorkbook bounds its size when unpacked, and again that of its cells in memory. It is
	// far above any class.
	largestWorkbook = 64 << 20
	// cellSize is what a cell takes beside its text. Those left of a row's last take it even if empty.
	cellSize = 16
	// leastRounded has more than the 15 digits that a spreadsheet keeps.
	leastRounded = 1e15
)

// workbook reads sheets a row at a time. Any other way, excelize first fills in the whole grid,
// which for one cell in the last column of each row takes gigabytes.
type workbook struct {
	*excelize.File
	rounded map[string]bool
	size    int // of the cells that have been read
}

// readWorkbook gives the one visible sheet that lists students.
func readWorkbook(data []byte) (best table, err error) {
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: largestWorkbook})
	if err != nil {
		return table{}, fmt.Errorf("this is not an .xlsx workbook that can be read (%w); %s", err, saveAs)
	}
	defer file.Close()
	book := &workbook{File: file}
	if book.rounded, err = roundedNumbers(data); err != nil {
		return table{}, fmt.Errorf("this workbook is damaged (%w); %s", err, saveAs)
	}
	if len(book.GetSheetList()) == 0 {
		return table{}, errors.New("this is not an .xlsx workbook; " + saveAs)
	}
	chosen := ""
	var notes []string
	for _, sheet := range book.GetSheetList() {
		t, err := book.read(sheet)
		if err != nil {
			return table{}, fmt.Errorf("sheet %q: %w; copy the list of students alone into a new file", sheet, err)
		}
		switch visible, _ := book.GetSheetVisible(sheet); {
		case len(t.rows) == 0:
		case !visible:
			notes = append(notes, fmt.Sprintf("the sheet %q is left out, as it is hidden", sheet))
		case !t.listsStudents():
			notes = append(notes, fmt.Sprintf("the sheet %q is left out, as it has no column of ids", sheet))
			if len(best.rows) == 0 {
				best = t // to say what it lacks, if no other sheet will do
			}
		case chosen != "":
			return table{}, fmt.Errorf("the sheets %q and %q both look like rosters; put the whole class on one, and hide or delete the other", chosen, sheet)
		default:
			best, chosen = t, sheet
		}
	}
	best.notes = notes
	return best, nil
}

// listsStudents tells a roster from a cover or a sheet of notes.
func (t table) listsStudents() bool {
	l, err := lay(t)
	if err != nil {
		_, score := t.header()
		return score > 0
	}
	_, found := l.key()
	return found
}

func (w *workbook) read(sheet string) (t table, err error) {
	shown, err := w.Rows(sheet)
	if err != nil {
		return t, err
	}
	defer shown.Close()
	stored, err := w.Rows(sheet)
	if err != nil {
		return t, err
	}
	defer stored.Close()
	for number := 1; shown.Next() && stored.Next(); number++ {
		cells, err := shown.Columns()
		if err = cmp.Or(err, w.count(cells)); err != nil {
			return t, atRow(number, err)
		}
		values, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return t, atRow(number, err)
		}
		for i := range min(len(cells), len(values)) {
			if cells[i] != values[i] || w.rounded[values[i]] {
				cells[i] = wholeNumber(cells[i], values[i])
			}
		}
		t.add(number, cells)
	}
	return t, shown.Error()
}

func (w *workbook) count(cells []string) error {
	w.size += cellSize
	for _, cell := range cells {
		w.size += cellSize + len(cell)
	}
	if w.size > largestWorkbook {
		last, _ := excelize.ColumnNumberToName(max(len(cells), 1))
		return fmt.Errorf("the workbook has too many cells for a roster, and this row reaches column %s", last)
	}
	return nil
}

// roundedNumbers lists, as they are stored, a workbook's numbers that have lost digits. A row of
// excelize does not tell them from the same digits as text, which have lost none.
func roundedNumbers(data []byte) (map[string]bool, error) {
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	found := map[string]bool{}
	for _, file := range parts.File {
		part, err := file.Open()
		if err != nil {
			return nil, err
		}
		// A part that is no XML has no cells, and excelize reports a damaged sheet.
		for decoder := xml.NewDecoder(part); err == nil; {
			var token xml.Token
			token, err = decoder.Token()
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == "c" {
				var cell struct {
					Type  string `xml:"t,attr"`
					Value string `xml:"v"`
				}
				err = decoder.DecodeElement(&cell, &start)
				if number, _ := strconv.ParseFloat(cell.Value, 64); number >= leastRounded && cmp.Or(cell.Type, "n") == "n" {
					found[cell.Value] = true
				}
			}
		}
		part.Close()
	}
	return found, nil
}

var padded = regexp.MustCompile(`^[A-Za-z]*\d[\d-]*$`)

// wholeNumber gives a numeric cell as an id: with the zeros and dashes that its format adds, but
// without grouping, decimals or an exponent.
func wholeNumber(shown, stored string) string {
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case err == nil && strings.HasSuffix(shown, "%"):
		return shown
	case err == nil && number != math.Trunc(number) && strings.Trim(shown, digits+"., ") == "": // its format may round it
		return strconv.FormatFloat(number, 'f', -1, 64)
	case err != nil || number != math.Trunc(number):
		return shown
	case number >= leastRounded: // As an id, it is refused in this form.
		return strconv.FormatFloat(number, 'E', -1, 64)
	case padded.MatchString(shown):
		return shown
	}
	return strconv.FormatFloat(number, 'f', 0, 64)
}
