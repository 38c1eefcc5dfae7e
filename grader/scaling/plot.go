package scaling

import (
	"fmt"
	"slices"

	"lockstep/grader/internal/paired"
	"lockstep/grader/report"
	"lockstep/internal/english"
)

// plot is one pair of axes, with a curve for each exercise of a family.
type plot struct {
	Title, Subtitle string
	XLabel, YLabel  string
	Curves          []curve
}

type curve struct {
	Name   string
	Style  style
	Points []point
}

// point has an error bar if low and high differ.
type point struct {
	threads          int
	value, low, high float64
}

// style is an exercise's look on every plot. Shape and colour both differ, so that curves can be
// told apart in grey.
type style struct {
	Colour string
	Marker string // an SVG path around the origin
	Dashed bool
}

// The colours are Okabe and Ito's, for readers who are colour-blind, less the yellow.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	markers = []string{
		"M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", "M-5.5-5.5h11v11h-11z", "M0-7.5l7 13h-14z", "M0-8l7 8-7 8-7-8z", "M0 7.5l7-13h-14z",
	}
	baselineStyle = style{Colour: "#777777", Marker: "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", Dashed: true}
)

// plots gives a row for each workload of each family: measured speed, modelled speed, misses.
func plots(results []Result) [][]plot {
	var rows [][]plot
	var drawn []string
	for _, r := range results {
		family := slices.DeleteFunc(slices.Clone(results), func(other Result) bool { return other.Family != r.Family })
		for _, workload := range r.workloads() {
			subject := r.Family + ", " + workload
			if slices.Contains(drawn, subject) {
				continue
			}
			drawn = append(drawn, subject)
			row := []plot{
				measuredPlot(family, workload),
				modelledPlot(family, workload, "Modelled throughput", "modelled ops per second",
					func(m report.Modelled) float64 { return m.Throughput }),
				modelledPlot(family, workload, "Modelled coherence misses", "misses per operation",
					func(m report.Modelled) float64 { return m.Misses }),
			}
			row = slices.DeleteFunc(row, func(p plot) bool { return len(p.Curves) == 0 })
			for i := range row {
				row[i].Subtitle = subject + " · " + row[i].Subtitle
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func styleOf(exercise int) style {
	return style{Colour: colours[exercise%len(colours)], Marker: markers[exercise%len(markers)]}
}

func measuredPlot(family []Result, workload string) plot {
	p := plot{Title: "Measured throughput", XLabel: "threads", YLabel: "operations per second"}
	baseline := curve{Name: string(report.Baseline), Style: baselineStyle}
	cores := "real core"
	if slices.ContainsFunc(family, func(r Result) bool { return r.Busy }) {
		cores = "busy core"
	}
	for i, r := range family {
		rows := r.measured(workload)
		if len(rows) == 0 {
			continue
		}
		p.Subtitle = english.Count(r.Cores, cores) + " · 95% intervals"
		p.Curves = append(p.Curves, curve{r.Exercise, styleOf(i), trace(rows, func(m Measured) Samples { return m.Solution })})
		for y, ratio := range r.Ratios {
			points := trace(rows, func(m Measured) Samples { return m.Yardsticks[y] })
			if ratio.Against == report.Reference {
				dashed := styleOf(i)
				dashed.Dashed = true
				p.Curves = append(p.Curves, curve{r.Exercise + " reference", dashed, points})
			} else if len(points) > len(baseline.Points) {
				baseline.Points = points // the family has one baseline, so one curve will do
			}
		}
	}
	if baseline.Points != nil {
		p.Curves = append(p.Curves, baseline)
	}
	return p
}

func trace(rows []Measured, samples func(Measured) Samples) []point {
	var points []point
	for _, m := range rows {
		estimate := paired.Estimate(samples(m))
		points = append(points, point{m.Threads, estimate.Median, estimate.Low, estimate.High})
	}
	return points
}

func modelledPlot(family []Result, workload, title, unit string, value func(report.Modelled) float64) plot {
	p := plot{Title: title, XLabel: "modelled cores", YLabel: unit}
	for i, r := range family {
		c := curve{Name: r.Exercise, Style: styleOf(i)}
		for _, m := range r.modelled(workload) {
			p.Subtitle = fmt.Sprintf("MESI model, %s", english.Count(m.Sockets, "socket"))
			c.Points = append(c.Points, point{m.Cores, value(m), value(m), value(m)})
		}
		if c.Points != nil {
			p.Curves = append(p.Curves, c)
		}
	}
	return p
}
