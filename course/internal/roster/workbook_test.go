package roster

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func fill(t *testing.T, book *excelize.File, sheet string, rows ...[]any) {
	_, err := book.NewSheet(sheet)
	require.NoError(t, err)
	for i, cells := range rows {
		require.NoError(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &cells))
	}
}

func parseBook(t *testing.T, book *excelize.File) (*Roster, error) {
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return parse("r.xlsx", data.Bytes(), "")
}

func TestANumericIDKeepsItsZerosAndLosesItsDress(t *testing.T) {
	for _, tc := range []struct {
		value        any
		format, want string
	}{
		{41, "00000", "00041"},
		{41872, "000-000", "041-872"},
		{2207315, "#,##0.00", "2207315"},
		{12345678, "0.00E+00", "12345678"},
		{123456789012345, "General", "123456789012345"},
		{"00123456789012345678", "General", "00123456789012345678"},
		{"12e3", "General", "12e3"},
	} {
		book := excelize.NewFile()
		fill(t, book, "Class", []any{"Spring"}, nil, []any{nil, "Name", "ID"}, []any{nil, "Ada", tc.value, "a note"})
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &tc.format})
		require.NoError(t, err)
		require.NoError(t, book.SetCellStyle("Class", "C4", "C4", style))
		r, err := parseBook(t, book)
		require.NoError(t, err)
		assert.Equal(t, []Student{{ID: tc.want, Name: "Ada"}}, r.Students)
	}
}

func TestANumberTooLongForASpreadsheetIsRefused(t *testing.T) {
	for _, format := range []string{"General", "0", "@"} {
		book := excelize.NewFile()
		fill(t, book, "Class", []any{"id"}, nil, []any{1234567890123450})
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		require.NoError(t, err)
		require.NoError(t, book.SetCellStyle("Class", "A3", "A3", style))
		_, err = parseBook(t, book)
		assert.ErrorContains(t, err, "row 3: a spreadsheet has rounded the id", format)
	}
}

// wideBook has a student in each row, with a formatted id and a cell in the last column.
func wideBook(t *testing.T, students int, last string) []byte {
	book := excelize.NewFile()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("00000")})
	require.NoError(t, err)
	sheet := `<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>id</v></c></row>`
	var rows strings.Builder
	for n := 2; n < 2+students; n++ {
		fmt.Fprintf(&rows, `<row r="%d"><c r="A%[1]d" s="%d"><v>%[1]d</v></c><c r="XFD%[1]d" s="%[2]d">%s</c></row>`, n, style, last)
	}
	book.Sheet.Clear()
	book.Pkg.Store("xl/worksheets/sheet1.xml", []byte(sheet+rows.String()+`</sheetData></worksheet>`))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestCellsInTheLastColumnTakeBoundedMemory(t *testing.T) {
	_, err := parse("r.xlsx", wideBook(t, 5000, "<v>1</v>"), "")
	assert.Regexp(t, `sheet "Sheet1": row \d{3}: the workbook has too many cells for a roster, and this row reaches column XFD`, err)

	r, err := parse("r.xlsx", wideBook(t, 2, "<v>1</v>"), "")
	require.NoError(t, err)
	assert.Equal(t, []Student{{ID: "00002"}, {ID: "00003"}}, r.Students)

	onlyFormatted := wideBook(t, 1000, "")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err = parse("r.xlsx", onlyFormatted, "")
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.Len(t, r.Students, 1000)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(largestWorkbook))
}

func TestASecondSheetOfStudentsIsNotDroppedInSilence(t *testing.T) {
	book := excelize.NewFile()
	fill(t, book, "Cover", []any{"Name", "Concurrency"}, []any{"Term", "Spring"})
	fill(t, book, "A", []any{"id"}, []any{"1"})
	fill(t, book, "B", []any{"id"}, []any{"2"})
	_, err := parseBook(t, book)
	require.ErrorContains(t, err, `the sheets "A" and "B"`)
	require.NoError(t, book.SetSheetVisible("A", false))
	r, err := parseBook(t, book)
	require.NoError(t, err)
	assert.Equal(t, []Student{{ID: "2"}}, r.Students)
	assert.Len(t, r.Notes, 2)
}
