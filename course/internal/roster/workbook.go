package roster

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// largestWorkbook is its size when unpacked: far above any class, and far below the memory.
const largestWorkbook = 256 << 20

// readWorkbook gives the one visible sheet that lists students.
func readWorkbook(data []byte) (best table, err error) {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: largestWorkbook})
	if err != nil {
		return table{}, fmt.Errorf("this is not an .xlsx workbook that can be read (%w); %s", err, saveAs)
	}
	defer book.Close()
	if len(book.GetSheetList()) == 0 {
		return table{}, errors.New("this is not an .xlsx workbook; " + saveAs)
	}
	chosen := ""
	var notes []string
	for _, sheet := range book.GetSheetList() {
		t, err := readSheet(book, sheet)
		if err != nil {
			return table{}, fmt.Errorf("sheet %q: %w; %s", sheet, err, saveAs)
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

func readSheet(book *excelize.File, sheet string) (t table, err error) {
	shown, err := book.GetRows(sheet)
	if err != nil {
		return t, err
	}
	stored, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil {
		return t, err
	}
	for i, cells := range shown[:min(len(shown), len(stored))] {
		for j := range min(len(cells), len(stored[i])) {
			if cells[j] == stored[i][j] && !longNumber.MatchString(cells[j]) {
				continue
			}
			name, _ := excelize.CoordinatesToCellName(j+1, i+1)
			if kind, _ := book.GetCellType(sheet, name); kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset {
				cells[j] = wholeNumber(cells[j], stored[i][j])
			}
		}
		t.add(i+1, cells)
	}
	return t, nil
}

var (
	longNumber = regexp.MustCompile(`^\d{16,}$|^[\d.]+[Ee]\+?\d+$`)
	padded     = regexp.MustCompile(`^[A-Za-z]*\d[\d-]*$`)
)

// wholeNumber gives a numeric cell as an id: with the zeros and dashes that its format adds, but
// without grouping, decimals or an exponent.
func wholeNumber(shown, stored string) string {
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || number != math.Trunc(number):
		return shown
	case number >= 1e15: // A spreadsheet keeps 15 digits, so this one is rounded, and is refused as such.
		return strconv.FormatFloat(number, 'E', -1, 64)
	case padded.MatchString(shown):
		return shown
	}
	return strconv.FormatFloat(number, 'f', 0, 64)
}
