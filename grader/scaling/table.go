package scaling

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/report"
	"lockstep/internal/english"
)

// Legend explains the columns that do not explain themselves.
const Legend = `"serial" is the serial fraction that Amdahl's law implies from the speedup. Above 100%,
more threads are slower than one: they do not only take turns, they get in each other's way.
Modelled counts are means per operation; "rmw" is read-modify-writes, and "hottest" is the
share of operations that change the most changed word. They compare algorithms, and do not
predict this machine's speed.`

// table is laid out as text or as HTML.
type table struct {
	Caption string
	Header  []string
	Rows    [][]string
}

// tables gives each workload's measured figures and then its modelled ones.
func (r Result) tables() []table {
	var tables []table
	for _, workload := range r.workloads() {
		if rows := r.measured(workload); len(rows) > 0 {
			tables = append(tables, r.measuredTable(rows))
		}
		if rows := r.modelled(workload); len(rows) > 0 {
			tables = append(tables, modelledTable(rows))
		}
	}
	return tables
}

func (r Result) measuredTable(rows []Measured) table {
	t := table{
		Caption: fmt.Sprintf("%s, measured on this machine (%s)", rows[0].Workload, english.Count(r.Cores, "core")),
		Header:  []string{"threads", "ops/s", "speedup", "serial"},
	}
	for _, ratio := range r.Ratios {
		t.Header = append(t.Header, string(ratio.Against)+" ops/s", "ratio")
	}
	for _, m := range rows {
		cells := scalingCells(m.Threads, m.Solution.Median(), rows[0].Threads, rows[0].Solution.Median())
		for _, yardstick := range m.Yardsticks {
			cells = append(cells, metric(yardstick.Median()), figure(m.Solution.Over(yardstick).Median()))
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func modelledTable(rows []report.Modelled) table {
	t := table{
		Caption: fmt.Sprintf("%s, modelled (MESI caches, %s)", rows[0].Workload, english.Count(rows[0].Sockets, "socket")),
		Header:  []string{"cores", "ops/s", "speedup", "serial", "misses", "remote", "rmw", "locks", "steps", "allocs", "hottest"},
	}
	for _, m := range rows {
		cells := scalingCells(m.Cores, m.Throughput, rows[0].Cores, rows[0].Throughput)
		for _, mean := range []float64{m.Misses, m.RemoteMisses, m.ReadModifyWrites, m.Locks, m.Steps, m.Allocations} {
			cells = append(cells, fmt.Sprintf("%.2f", mean))
		}
		t.Rows = append(t.Rows, append(cells, percent(m.HottestShare)))
	}
	if rows[0].Sockets < 2 {
		t.drop("remote")
	}
	return t
}

func (t *table) drop(column string) {
	at := slices.Index(t.Header, column)
	t.Header = slices.Delete(t.Header, at, at+1)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, at, at+1)
	}
}

// scalingCells compares a row with the first. A speedup needs the first to be of one thread.
func scalingCells(threads int, throughput float64, firstThreads int, first float64) []string {
	speedup, serial := "-", "-"
	if firstThreads == 1 {
		speedup = figure(throughput/first) + "×"
		if threads > 1 {
			serial = ">100%"
			if fraction := SerialFraction(throughput/first, threads); fraction <= 1 {
				serial = percent(max(0, fraction))
			}
		}
	}
	return []string{strconv.Itoa(threads), metric(throughput), speedup, serial}
}

// remarks are the sentences that follow an exercise's tables.
func (r Result) remarks() []string {
	var remarks []string
	if f := r.Finding; f != nil {
		where := ""
		if f.File != "" {
			where = fmt.Sprintf("%s:%d: ", f.File, f.Line)
		}
		remarks = append(remarks, where+f.Message, "There are no figures until this is mended. For more, run: lockstep check "+r.Exercise)
	}
	for _, ratio := range r.Ratios {
		against := string(ratio.Against)
		if ratio.Against == report.Baseline && r.Baseline != "" {
			against += ", " + r.Baseline
		}
		remarks = append(remarks, fmt.Sprintf("Measured overall: %s times the %s (95%% confidence: %s to %s; %d sweeps).",
			figure(ratio.Median), against, figure(ratio.Low), figure(ratio.High), ratio.Sweeps))
	}
	if r.Unmeasured != "" {
		remarks = append(remarks, "No measured figures: "+r.Unmeasured+".")
	}
	if r.Busy {
		remarks = append(remarks, "Other work kept this machine's cores busy, so do not rely on the measured figures.")
	}
	for _, m := range r.Modelled {
		if m.Reason != "" {
			remarks = append(remarks, fmt.Sprintf("No modelled figures for %s on %s: %s.", m.Workload, english.Count(m.Cores, "core"), strings.TrimSuffix(m.Reason, ".")))
		}
	}
	return append(remarks, r.Notes...)
}

func percent(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) }

// figure keeps three digits, or two below 1, and never uses an exponent.
func figure(x float64) string {
	if x <= 0 {
		return "0"
	}
	digits := 3
	if x < 1 {
		digits = 2
	}
	return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(x)))), 64)
}

// metric writes 12,300,000 as 12.3M.
func metric(x float64) string {
	scaled, prefix := withPrefix(x)
	return figure(scaled) + prefix
}

func withPrefix(x float64) (scaled float64, prefix string) {
	for _, next := range []string{"k", "M", "G"} {
		if x < 999.5 {
			break
		}
		x, prefix = x/1000, next
	}
	return x, prefix
}
