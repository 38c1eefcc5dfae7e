// Package scaling presents how solutions scale, as tables, plots and Go's benchmark format.
// Figures come from the real machine or from the cache model, and are always labelled as such.
package scaling

import (
	"slices"

	"lockstep/grader/internal/paired"
	"lockstep/grader/report"
)

// Result is all that is known about the speed of one solution.
type Result struct {
	Exercise string
	Family   string // exercises of one family share their workloads, and so their plots
	// Status is Pass, or says why figures are missing: Fail, Missing or Error.
	Status report.Status
	// Finding is set if the solution is wrong. It then has no figures.
	Finding *report.Finding
	Notes   []string // sentences on figures that are absent or doubtful

	Unmeasured     string // why nothing was timed, though the solution may be right
	Baseline       string // its name, if the family gives it one
	LacksReference bool   // one was asked for, and could not be timed

	Cores    int  // that the real machine let us use
	Busy     bool // other work competed for them
	Measured []Measured
	Ratios   []report.Ratio
	Modelled []report.Modelled
}

// HasFigures reports whether there is anything to draw.
func (r Result) HasFigures() bool {
	return len(r.Measured) > 0 || slices.ContainsFunc(r.Modelled, func(m report.Modelled) bool { return m.Reason == "" })
}

// Measured holds real timings of one workload at one number of threads.
type Measured struct {
	Workload   string
	Threads    int
	Solution   Samples
	Yardsticks []Samples // in the order of Result.Ratios
}

// Samples are operations a second, one figure for each sweep.
type Samples []float64

// Median is the typical sample.
func (s Samples) Median() float64 { return paired.Estimate(s).Median }

// Over divides each sample by the yardstick's from the same sweep.
func (s Samples) Over(yardstick Samples) Samples {
	ratios := make(Samples, len(s))
	for i := range s {
		ratios[i] = s[i] / yardstick[i]
	}
	return ratios
}

// SerialFraction solves Amdahl's law, speedup = 1 / (s + (1-s)/threads), for s. This is Karp and
// Flatt's metric. It exceeds 1 where more threads are slower than one, which the law cannot explain.
func SerialFraction(speedup float64, threads int) float64 {
	n := float64(threads)
	return (1/speedup - 1/n) / (1 - 1/n)
}

// workloads lists the names of the workloads that have figures, in the family's order.
func (r Result) workloads() []string {
	var names []string
	add := func(name string) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, m := range r.Measured {
		add(m.Workload)
	}
	for _, m := range r.Modelled {
		add(m.Workload)
	}
	return names
}

func (r Result) measured(workload string) []Measured {
	return slices.DeleteFunc(slices.Clone(r.Measured), func(m Measured) bool { return m.Workload != workload })
}

func (r Result) modelRuns(workload string) []report.Modelled {
	return slices.DeleteFunc(slices.Clone(r.Modelled), func(m report.Modelled) bool { return m.Workload != workload })
}

// modelled leaves out the runs that gave no figures.
func (r Result) modelled(workload string) []report.Modelled {
	return slices.DeleteFunc(r.modelRuns(workload), func(m report.Modelled) bool { return m.Reason != "" })
}
