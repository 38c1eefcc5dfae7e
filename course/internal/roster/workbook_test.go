package roster

import (
	"fmt"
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
	return parse("r.xlsx", data.Bytes())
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
	book := excelize.NewFile()
	fill(t, book, "Class", []any{"id"}, nil, []any{12345678901234500})
	_, err := parseBook(t, book)
	assert.ErrorContains(t, err, "row 3: a spreadsheet has rounded the id")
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
