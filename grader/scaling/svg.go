package scaling

import (
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"
)

//go:embed *.tmpl
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "*.tmpl"))

// A plot's measures in pixels, which sheet.tmpl shares. Three side by side fill the width of a slide.
const (
	plotWidth                = 640
	frameLeft, frameRight    = 100, 610
	frameTop, frameBottom    = 90, 380
	inset                    = 16 // keeps the markers clear of the frame's sides
	legendTop, legendSpacing = 470, 28
	legendLetter, legendKey  = 10, 72 // the room that a name takes, per letter and besides
)

// sheet is an SVG document: plots in a grid.
type sheet struct {
	Width, Height int
	Plots         []drawing
}

// drawing is a plot with everything in its place.
type drawing struct {
	plot
	Origin         spot
	Height         int
	XTicks, YTicks []tick
	Lines          []line
}

type spot struct{ X, Y int }

type tick struct {
	At    int
	Label string
}

type line struct {
	curve
	Marks []mark
	Key   spot // its entry in the legend
}

type mark struct {
	spot
	Low, High int
	Tooltip   string
}

// WriteSVG draws all plots on one sheet, a row for each workload.
func WriteSVG(w io.Writer, results []Result) error {
	return templates.ExecuteTemplate(w, "sheet.tmpl", arrange(plots(results)))
}

// WriteHTML writes a page that needs no other file, with the plots and the tables.
func WriteHTML(w io.Writer, results []Result) error {
	type picture struct {
		Sheet    sheet
		Name     string
		Download template.URL
	}
	type section struct {
		Exercise string
		Tables   []table
		Remarks  []string
	}
	page := struct {
		Pictures []picture
		Sections []section
		Legend   string
	}{Legend: Legend}

	for _, row := range plots(results) {
		for _, p := range row {
			alone, svg := arrange([][]plot{{p}}), new(strings.Builder)
			if err := templates.ExecuteTemplate(svg, "sheet.tmpl", alone); err != nil {
				return err
			}
			download := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString([]byte(svg.String()))
			name := strings.ToLower(strings.ReplaceAll(p.Title, " ", "-")) + ".svg"
			page.Pictures = append(page.Pictures, picture{alone, name, template.URL(download)})
		}
	}
	for _, r := range results {
		page.Sections = append(page.Sections, section{r.Exercise, r.tables(), r.remarks()})
	}
	return templates.ExecuteTemplate(w, "page.tmpl", page)
}

func arrange(rows [][]plot) sheet {
	var s sheet
	for _, row := range rows {
		top := s.Height
		for column, p := range row {
			d := draw(p)
			d.Origin = spot{column * plotWidth, top}
			s.Plots = append(s.Plots, d)
			s.Width, s.Height = max(s.Width, d.Origin.X+plotWidth), max(s.Height, top+d.Height)
		}
	}
	return s
}

func draw(p plot) drawing {
	var points []point
	for _, c := range p.Curves {
		points = append(points, c.Points...)
	}
	across, up := threadAxis(points), valueAxis(points)
	x := func(v float64) int { return between(frameLeft+inset, frameRight-inset, across.fraction(v)) }
	y := func(v float64) int { return between(frameBottom, frameTop, max(0, up.fraction(v))) }

	d := drawing{plot: p}
	if up.logarithmic {
		d.YLabel += " (log)"
	}
	for _, v := range across.ticks {
		d.XTicks = append(d.XTicks, tick{x(v), tickLabel(v)})
	}
	for _, v := range up.ticks {
		d.YTicks = append(d.YTicks, tick{y(v), tickLabel(v)})
	}
	keys := legend(p.Curves)
	for i, c := range p.Curves {
		l := line{curve: c, Key: keys[i]}
		for _, at := range c.Points {
			if at.value < up.ticks[0] {
				continue // off the foot of a logarithmic axis
			}
			tooltip := fmt.Sprintf("%s at %d: %s", c.Name, at.threads, metric(at.value))
			l.Marks = append(l.Marks, mark{spot{x(float64(at.threads)), y(at.value)}, y(at.low), y(at.high), tooltip})
		}
		d.Lines, d.Height = append(d.Lines, l), l.Key.Y+legendSpacing
	}
	return d
}

// legend sets the curves' names in as many columns as the longest allows.
func legend(curves []curve) []spot {
	width := 0
	for _, c := range curves {
		width = max(width, legendKey+legendLetter*len(c.Name))
	}
	const left = frameLeft / 2
	columns := max(1, (plotWidth-left)/width)
	var keys []spot
	for i := range curves {
		keys = append(keys, spot{left + i%columns*width, legendTop + i/columns*legendSpacing})
	}
	return keys
}

func between(from, to int, fraction float64) int {
	return from + int(math.Round(fraction*float64(to-from)))
}
