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
	for _, sheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		t, err := readSheet(book, sheet)
		if err != nil {
			return table{}, fmt.Errorf("sheet %q: %w; %s", sheet, err, saveAs)
		}
		at, score := t.header()
		switch lists := score > 0 && at < len(t.rows)-1; {
		case lists && chosen != "":
			return table{}, fmt.Errorf("the sheets %q and %q both look like rosters; put the whole class on one, and hide or delete the other", chosen, sheet)
		case lists:
			best, chosen = t, sheet
		case len(best.rows) == 0:
			best = t
		}
	}
	return best, nil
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
