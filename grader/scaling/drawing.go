package scaling

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A plot has the shape of a slide, on which its type is 18 points high.
const (
	plotWidth, plotHeight = 1280, 720
	margin                = 32
	frameLeft, frameTop   = 140, 132
	leastFrameHeight      = 300 // notes that need more room make the plot taller
	axisRoom              = 92  // below the frame, for the ticks and their label
	footRoom              = 16  // keeps the lowest markers clear of the axis

	titleSize, typeSize, noteSize, leastSize = 38, 24, 20, 14
	noteSpacing, keySpacing                  = 27, 38
	keyWidth, widestName                     = 72, 290
)

// px is a length in the picture.
type px float64

func (p px) String() string { return strconv.FormatFloat(math.Round(float64(p)*100)/100, 'f', -1, 64) }

type spot struct{ X, Y px }

// drawing is a plot with everything in its place.
type drawing struct {
	palette
	Origin                   spot
	Height                   px
	Left, Right, Top, Bottom px // of the frame
	Description              string

	Labels   []label
	YLabel   label
	Rules    []px
	Bands    []band
	Segments []*segment
	Marks    []*mark
	Keys     []key
}

// band shades every other column, to show where markers that stepped aside belong.
type band struct{ X, Width, Height px }

type segment struct {
	pen
	From, To spot
	Phase    px // of the dashes
}

type mark struct {
	pen
	spot
	Low, High px // the ends of the error bar
	Scale     px
	Tooltip   string
}

// key is a curve's entry in the legend.
type key struct {
	Line segment
	Mark mark
	Name label
}

func draw(p Plot, colours palette) drawing {
	d := drawing{palette: colours, Left: frameLeft, Top: frameTop, Right: plotWidth - margin}
	subtitle := strings.TrimSuffix(p.heading()+" · "+p.setting, " · ")
	notes := append(p.gaps.sentences(), p.caveats...)
	d.Description = strings.Join(append([]string{p.title + ": " + subtitle + "."}, notes...), " ")
	d.Labels = []label{
		{spot: spot{margin, 56}, Text: p.title, Size: titleSize, Colour: d.Text, Bold: true},
		label{spot: spot{margin, 96}, Text: subtitle, Size: typeSize, Colour: d.Quiet}.within(plotWidth - 2*margin),
	}

	var lines []string
	for _, note := range notes {
		lines = append(lines, wrap(note, plotWidth-2*margin, noteSize)...)
	}
	below := axisRoom + noteSpacing*px(len(lines)+1) + margin/2 // the last line is for how to read a crowd
	d.Bottom = max(plotHeight-below, frameTop+leastFrameHeight)
	d.Height = d.Bottom + below
	note := func(line int, text string) label {
		return label{spot: spot{margin, d.Bottom + axisRoom + noteSpacing*px(line) + noteSize}, Text: text, Size: noteSize, Colour: d.Warn}
	}
	for i, line := range lines {
		d.Labels = append(d.Labels, note(i, line).within(plotWidth-2*margin))
	}

	if len(p.curves) == 0 {
		middle := spot{(d.Left + d.Right) / 2, (d.Top + d.Bottom) / 2}
		d.Labels = append(d.Labels, label{spot: middle, Text: "No figures", Size: titleSize, Colour: d.Quiet, Anchor: "middle"})
		return d
	}
	d.legend(p.curves)
	if help := d.curves(p, d.axes(p)); help != "" {
		last := note(len(lines), help)
		last.Colour = d.Quiet
		d.Labels = append(d.Labels, last)
	}
	return d
}

// legend lists the curves at the right, and takes its room from the frame.
func (d *drawing) legend(curves []curve) {
	spacing := min(keySpacing, (d.Bottom+axisRoom-margin/2-d.Top)/px(len(curves)))
	size := min(typeSize, 0.85*spacing)
	var width px
	for _, c := range curves {
		width = min(max(width, widthOf(c.name, size)), widestName)
	}
	left := d.Right - width - keyWidth
	d.Right = left - margin
	for i, c := range curves {
		pen, y := d.pen(c.style), d.Top+spacing*(px(i)+0.5)
		d.Keys = append(d.Keys, key{
			Line: segment{pen: pen, From: spot{left, y}, To: spot{left + 60, y}},
			Mark: mark{pen: pen, spot: spot{left + 30, y}, Scale: min(1, spacing/markerSize), Tooltip: c.name},
			Name: label{spot: spot{left + keyWidth, y + size/3}, Text: c.name, Size: size, Colour: d.Text}.within(width),
		})
	}
}

func (d *drawing) columnWidth(p Plot) px { return (d.Right - d.Left) / px(len(p.columns)) }

func (d *drawing) x(p Plot, column int) px { return d.Left + d.columnWidth(p)*(px(column)+0.5) }

func (d *drawing) y(up axis, value float64) px {
	return d.Top + (d.Bottom-footRoom-d.Top)*px(1-up.fraction(value))
}

// axes gives each number of threads a column of the same width, and returns the axis of the values.
func (d *drawing) axes(p Plot) axis {
	var points []point
	for _, c := range p.curves {
		points = append(points, c.points...)
	}
	up := valueAxis(points)
	write := func(at spot, anchor, text string) {
		d.Labels = append(d.Labels, label{spot: at, Text: text, Size: typeSize, Colour: d.Text, Anchor: anchor})
	}
	for _, value := range up.ticks {
		d.Rules = append(d.Rules, d.y(up, value))
		write(spot{d.Left - 12, d.y(up, value) + typeSize/3}, "end", tickLabel(value))
	}
	for i, threads := range p.columns {
		write(spot{d.x(p, i), d.Bottom + 32}, "middle", strconv.Itoa(threads))
		if width := d.columnWidth(p); i%2 == 1 {
			d.Bands = append(d.Bands, band{d.x(p, i) - width/2, width, d.Bottom - d.Top})
		}
	}
	write(spot{(d.Left + d.Right) / 2, d.Bottom + 68}, "middle", p.xLabel)
	if up.logarithmic {
		p.yLabel += " (log)"
	}
	// It is drawn turned by a quarter, which swaps the coordinates.
	d.YLabel = label{spot: spot{-(d.Top + d.Bottom) / 2, margin + 18}, Text: p.yLabel, Size: typeSize, Colour: d.Text, Anchor: "middle"}.
		within(d.Bottom - d.Top + margin)
	return up
}

// curves places markers and lines. If any had to make room for others, it returns a sentence that says how.
func (d *drawing) curves(p Plot, up axis) (help string) {
	columns := make([][]*mark, len(p.columns))
	var joined [][2]*mark
	for _, c := range p.curves {
		for i, at := range c.points {
			column := slices.Index(p.columns, at.threads)
			m := &mark{
				pen: d.pen(c.style), spot: spot{d.x(p, column), d.y(up, at.value)}, Low: d.y(up, at.low), High: d.y(up, at.high),
				Tooltip: fmt.Sprintf("%s at %d: %s", c.name, at.threads, metric(at.value)),
			}
			if i > 0 && !at.afterGap {
				joined = append(joined, [2]*mark{d.Marks[len(d.Marks)-1], m})
			}
			d.Marks, columns[column] = append(d.Marks, m), append(columns[column], m)
		}
	}
	for _, column := range columns {
		if spread(column, 0.9*d.columnWidth(p)) {
			help = "Markers that would overlap stand side by side."
		}
	}
	for _, ends := range joined {
		d.Segments = append(d.Segments, &segment{pen: ends[0].pen, From: ends[0].spot, To: ends[1].spot})
	}
	if interleave(d.Segments) {
		help += " Curves that coincide share a striped line."
	}
	return help
}
