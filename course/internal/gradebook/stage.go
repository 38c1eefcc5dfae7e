package gradebook

import (
	"slices"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Stage is how far a report goes. Each after [Checked] takes that one's checks, and tries bench once.
type Stage int

// The stages. Those of the first release's benchmarks are 1 and 2, and their one try is final.
const (
	Checked Stage = 0 // all but bench
	Timed   Stage = 3 // the first try at bench; the others follow it
)

// BenchTries is how often bench is run before a result that is not clear becomes final.
const BenchTries = 3

// Next is the stage that follows s.
func (s Stage) Next() Stage { return max(Timed, s+1) }

// IsRetry reports whether s is a try at bench other than the first.
func (s Stage) IsRetry() bool { return s > Timed }

// TriesLeft says how many more times bench may be run after s.
func (s Stage) TriesLeft() int {
	switch {
	case s == Checked:
		return BenchTries
	case s < Timed:
		return 0
	}
	return BenchTries - 1 - int(s-Timed)
}

// Provisional reports whether some of r's points are for a check that has yet to run, or to run again.
func (r *Report) Provisional() bool {
	if r.Stage != Checked {
		return r.Inconclusive() && r.Stage.TriesLeft() > 0
	}
	return slices.ContainsFunc(r.Verdict.Checks, func(c report.Check) bool { return c.Waived && !slices.Contains(r.Basis.Skip, c.Name) })
}

// Inconclusive reports whether bench was tried, and keeps its points without a clear result.
func (r *Report) Inconclusive() bool {
	bench := r.bench()
	return r.Stage != Checked && (bench.Status == report.Inconclusive || bench.Waived)
}

// givesWayTo reports whether a later report on the same source takes r's place. The first release
// ran bench again if it had lacked the reference.
func (r *Report) givesWayTo(later *Report) bool {
	return r.Stage < later.Stage && (r.Provisional() || later.Stage < Timed && r.bench().Pending())
}

func (r *Report) bench() report.Check {
	if i := slices.IndexFunc(r.Verdict.Checks, isBench); i >= 0 {
		return r.Verdict.Checks[i]
	}
	return report.Check{}
}

func isBench(c report.Check) bool { return c.Name == exercise.Bench }

// withoutBenchFindings gives checks in which bench can cost only its own promises. Some kinds of
// finding would take those of the other checks too.
func withoutBenchFindings(checks []report.Check) []report.Check {
	checks = slices.Clone(checks)
	if i := slices.IndexFunc(checks, isBench); i >= 0 {
		bench := &checks[i]
		bench.Finding, bench.Promises = nil, slices.Clone(bench.Promises)
		for j := range bench.Promises {
			bench.Promises[j].Finding = nil
		}
	}
	return checks
}
