package scaling

import (
	"embed"
	"html/template"
	"io"
)

//go:embed *.tmpl
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "*.tmpl"))

// sheet is an SVG document: plots in a grid.
type sheet struct {
	palette
	Width, Height px
	Plots         []drawing
}

// WriteSVG draws all plots on one sheet, a row for each workload.
func WriteSVG(w io.Writer, results []Result) error {
	return templates.ExecuteTemplate(w, "sheet.tmpl", arrange(slidePalette, plots(results)...))
}

// WriteSVG draws the plot alone, in the shape of a slide.
func (p Plot) WriteSVG(w io.Writer) error {
	return templates.ExecuteTemplate(w, "sheet.tmpl", arrange(slidePalette, []Plot{p}))
}

func arrange(colours palette, rows ...[]Plot) sheet {
	s := sheet{palette: colours}
	for _, row := range rows {
		top := s.Height
		for column, p := range row {
			d := draw(p, colours)
			d.Origin = spot{px(column) * plotWidth, top}
			s.Plots = append(s.Plots, d)
			s.Width, s.Height = max(s.Width, d.Origin.X+plotWidth), max(s.Height, top+d.Height)
		}
	}
	return s
}
