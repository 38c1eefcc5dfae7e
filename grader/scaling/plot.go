package scaling

import (
	"cmp"
	"math"
	"slices"

	"lockstep/grader/internal/paired"
	"lockstep/grader/report"
	"lockstep/internal/english"
)

// kind says what a plot shows.
type kind string

const (
	measuredSpeed  kind = "measured"
	modelledSpeed  kind = "modelled"
	modelledMisses kind = "misses"
)

// Plot is one pair of axes, with a curve for each exercise of a family.
type Plot struct {
	subject
	kind           kind
	title, setting string
	xLabel, yLabel string
	columns        []int // the numbers of threads that were tried, rising
	curves         []curve
	gaps           gaps
	caveats        []string // sentences
}

// subject is what the plots of one row have in common.
type subject struct{ family, workload string }

func (s subject) heading() string { return s.family + ", " + s.workload }

type curve struct {
	name   string
	style  style
	points []point
}

// point has an error bar if low and high differ.
type point struct {
	threads          int
	value, low, high float64
	afterGap         bool // the figure before it is missing, so no line leads here
}

// plots gives a row for each workload of each family, with a plot of each kind.
func plots(results []Result) [][]Plot {
	var rows [][]Plot
	var drawn []subject
	for _, r := range results {
		family := membersOf(r.Family, results)
		for _, workload := range r.workloads() {
			s := subject{r.Family, workload}
			if slices.Contains(drawn, s) {
				continue
			}
			drawn = append(drawn, s)
			speed := Plot{subject: s, kind: modelledSpeed, title: "Modelled throughput", yLabel: "modelled operations per second"}
			speed.model(family, func(m report.Modelled) float64 { return m.Throughput })
			misses := Plot{subject: s, kind: modelledMisses, title: "Modelled coherence misses", yLabel: "misses per operation"}
			misses.model(family, func(m report.Modelled) float64 { return m.Misses })
			rows = append(rows, []Plot{measuredPlot(s, family), speed, misses})
		}
	}
	return rows
}

// membersOf puts the exercises with figures first, since the first styles are the easiest to tell apart.
func membersOf(family string, results []Result) []Result {
	var with, without []Result
	for _, r := range results {
		switch {
		case r.Family != family:
		case r.HasFigures():
			with = append(with, r)
		default:
			without = append(without, r)
		}
	}
	return append(with, without...)
}

func measuredPlot(s subject, family []Result) Plot {
	p := Plot{subject: s, kind: measuredSpeed, title: "Measured throughput", xLabel: "threads", yLabel: "operations per second"}
	for _, r := range family {
		for _, m := range r.measured(s.workload) {
			p.addColumn(m.Threads)
		}
	}
	baseline := curve{style: baselineStyle}
	cores, busy := 0, false
	for i, r := range family {
		rows := r.measured(s.workload)
		if len(rows) == 0 {
			p.gaps.add(r.Exercise, "", r.whyNone(len(r.Measured) > 0, r.Unmeasured))
			continue
		}
		cores, busy = r.Cores, busy || r.Busy
		p.noteEnd(r.Exercise, rows[len(rows)-1].Threads)
		p.curves = append(p.curves, curve{r.Exercise, style{number: i}, trace(rows, func(m Measured) Samples { return m.Solution })})
		for y, ratio := range r.Ratios {
			points := trace(rows, func(m Measured) Samples { return m.Yardsticks[y] })
			if ratio.Against == report.Reference {
				p.curves = append(p.curves, curve{r.Exercise + " reference", style{number: i, yardstick: true}, points})
			} else if len(points) > len(baseline.points) {
				baseline.name, baseline.points = r.baselineKey(), points // the family has one baseline, so one curve will do
			}
		}
		if r.LacksReference {
			p.gaps.add(r.Exercise+" reference", "", "it is missing or does not build")
		}
	}
	if baseline.points != nil {
		p.curves = append(p.curves, baseline)
	}
	if cores > 0 {
		p.setting = english.Count(cores, "real core") + " · medians with 95% intervals"
	}
	if cores == 1 {
		p.caveats = append(p.caveats, "No figures above 1 thread: only one core could be used.")
	}
	if busy {
		p.caveats = append(p.caveats, "Other work kept the cores busy, so do not rely on these figures.")
	}
	return p
}

func (r Result) baselineKey() string {
	if r.Baseline == "" {
		return string(report.Baseline)
	}
	return r.Baseline + " (baseline)"
}

func trace(rows []Measured, samples func(Measured) Samples) []point {
	var points []point
	for _, m := range rows {
		estimate := paired.Estimate(samples(m))
		if math.IsInf(estimate.High, 1) { // too few samples for an interval
			estimate.Low, estimate.High = estimate.Median, estimate.Median
		}
		points = append(points, point{threads: m.Threads, value: estimate.Median, low: estimate.Low, high: estimate.High})
	}
	return points
}

// model fills the plot with one of the cache model's figures.
func (p *Plot) model(family []Result, figure func(report.Modelled) float64) {
	p.xLabel = "modelled cores"
	for _, r := range family {
		for _, m := range r.modelRuns(p.workload) {
			p.addColumn(m.Cores)
			p.setting = "MESI model, " + english.Count(m.Sockets, "socket")
		}
	}
	for i, r := range family {
		runs := r.modelRuns(p.workload)
		if len(runs) == 0 {
			p.gaps.add(r.Exercise, "", r.whyNone(len(r.Modelled) > 0, ""))
			continue
		}
		c := curve{name: r.Exercise, style: style{number: i}}
		var stopped []int
		for at, m := range runs {
			if m.Reason != "" {
				stopped = append(stopped, m.Cores)
				continue
			}
			value := figure(m)
			c.points = append(c.points, point{m.Cores, value, value, value, at > 0 && runs[at-1].Reason != ""})
		}
		if stopped != nil {
			p.gaps.add(r.Exercise, onCores(stopped), "the modelled run did not finish")
		}
		p.noteEnd(r.Exercise, runs[len(runs)-1].Cores)
		if c.points != nil {
			p.curves = append(p.curves, c)
		}
	}
}

func (p *Plot) addColumn(threads int) {
	if at, found := slices.BinarySearch(p.columns, threads); !found {
		p.columns = slices.Insert(p.columns, at, threads)
	}
}

// noteEnd explains a curve that was not tried up to the last column.
func (p *Plot) noteEnd(exercise string, last int) {
	if last < slices.Max(p.columns) {
		p.gaps.add(exercise, " above "+english.Count(last, "thread"), "the exercise takes no more")
	}
}

// whyNone says why a plot has nothing of r's. It may have such figures for other workloads, or a
// reason of its own to have none.
func (r Result) whyNone(hasOthers bool, reason string) string {
	switch {
	case r.Status == report.Missing:
		return "there is no solution yet"
	case r.Finding != nil:
		return "the solution does not build, or is wrong"
	case hasOthers || r.Status == report.Pass && reason == "":
		return "the exercise does not have this workload"
	default:
		return cmp.Or(reason, "an error cut the run short")
	}
}
