package export

import (
	"cmp"
	"io"

	"github.com/xuri/excelize/v2"

	"lockstep/internal/tty"
)

// textFormat is the built-in format "@", under which a cell stays text even after it is edited.
const textFormat = 49

type sheet struct {
	name string
	table
}

func (g *Grades) sheets() []sheet {
	sheets := []sheet{{"Grades", g.overview(false)}, {"Assignments", g.byAssignment()}, {"Exercises", g.byExercise()}}
	if marks := g.byItem(); len(marks) > 1 {
		sheets = append(sheets, sheet{"Marks", marks})
	}
	return sheets
}

func writeWorkbook(out io.Writer, sheets ...sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	plain, plainErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	w := workbook{book, plain, bold}
	err := cmp.Or(plainErr, boldErr, book.SetSheetName(book.GetSheetName(0), sheets[0].name))
	for _, s := range sheets {
		err = cmp.Or(err, w.add(s.name, s.table))
	}
	if err != nil {
		return err
	}
	return book.Write(out)
}

type workbook struct {
	*excelize.File
	plain, bold int // styles
}

func (w workbook) add(name string, t table) error {
	if _, err := w.NewSheet(name); err != nil {
		return err
	}
	sheet, err := w.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, width := range t.widths() {
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, XSplit: 2, YSplit: 1, TopLeftCell: "C2", ActivePane: "bottomRight"}); err != nil {
		return err
	}
	style := w.bold
	for i, row := range t {
		values := make([]any, len(row))
		for j, c := range row {
			if c.number != nil {
				values[j] = *c.number
			} else if c.text != "" || c.prose {
				values[j] = excelize.Cell{StyleID: style, Value: c.text}
			}
		}
		start, _ := excelize.CoordinatesToCellName(1, i+1) // SetRow refuses a row beyond the last.
		if err := sheet.SetRow(start, values); err != nil {
			return err
		}
		style = w.plain
	}
	return sheet.Flush()
}

// widths fit each column's text, in characters.
func (t table) widths() []int {
	const narrowest, widest = 8, 40
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, c := range row {
			widths[i] = min(max(widths[i], narrowest, tty.Width(c.text)+2), widest)
			if c.prose {
				widths[i] = widest
			}
		}
	}
	return widths
}
