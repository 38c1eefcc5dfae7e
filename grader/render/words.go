package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// This file words the parts of a report, the same for the terminal and the page.

func points(score, maxScore float64) string {
	return english.Number(score) + "/" + english.Number(maxScore)
}

// total is the score of a report. Exercises that could not be graded are no part of it.
func total(r report.Report) string {
	if r.MaxScore == 0 {
		return "none"
	}
	return points(r.Score, r.MaxScore)
}

func exerciseScore(e report.Exercise) string {
	if e.Score == nil {
		return "no score"
	}
	return points(*e.Score, e.MaxScore)
}

func symbol(status report.Status) string {
	switch status {
	case report.Pass:
		return "✓"
	case report.Fail:
		return "✗"
	case report.Inconclusive:
		return "?"
	case report.Error:
		return "!"
	default:
		return "-"
	}
}

// outcome says in a line how a check ended.
func outcome(c report.Check) string {
	parts := []string{summary(c)}
	if slices.ContainsFunc(c.Promises, func(p report.Promise) bool { return len(p.Measures) > 0 }) {
		return parts[0] // those have the ratios
	}
	for _, r := range c.Ratios {
		parts = append(parts, fmt.Sprintf("%s times the %s's speed (95%% interval %s to %s)",
			english.Number(r.Median), r.Against, english.Number(r.Low), english.Number(r.High)))
	}
	return join("; ", parts...)
}

func summary(c report.Check) string {
	switch {
	case c.Status == report.Skip:
		return join(": ", "skipped", c.Reason)
	case c.Status == report.Inconclusive:
		return join(": ", "inconclusive, keeps its points", c.Reason)
	case c.Finding != nil && len(c.Promises) == 0:
		return title(c.Finding)
	case c.Exhibit != nil:
		return triumph(c.Exhibit)
	case c.Status == report.Pass:
		return join("; ", covered(c), extent(c.Coverage), c.Reason)
	default:
		return c.Reason
	}
}

// covered says what a pass rests on.
func covered(c report.Check) string {
	if c.Schedules == 0 {
		return ""
	}
	runs := english.Count(c.Schedules, "run")
	if c.Name == exercise.Schedules || c.Name == exercise.Progress || c.Name == exercise.Tests {
		runs = english.Count(c.Schedules, "schedule")
	}
	if c.Coverage == nil || c.Coverage.Scenarios == 0 || c.Name == exercise.Sequential {
		return runs
	}
	runs += " of " + english.Count(c.Coverage.Scenarios, "scenario")
	if c.Coverage.CutOff > 0 {
		runs += fmt.Sprintf(" (%s more set aside as too long)", english.Number(float64(c.Coverage.CutOff)))
	}
	if c.Coverage.Proved > 0 {
		return runs + "; " + proved(c.Coverage)
	}
	return join("; ", runs, unproved(c.Coverage), exhausted(c.Coverage.Exhausted))
}

func proved(c *report.Coverage) string {
	text := english.Count(c.Proved, "small scenario") + " proved right under every schedule"
	if c.ProvedPairs > 0 {
		text += ", including every one of two threads with up to two calls each"
	}
	if c.Proved < c.Scenarios {
		text += ", and the rest only sampled"
	}
	return text
}

// unproved names what has most often stood in the way of a proof.
func unproved(c *report.Coverage) string {
	obstacles := slices.Sorted(maps.Keys(c.Unproved))
	if len(obstacles) == 0 {
		return ""
	}
	commonest := slices.MaxFunc(obstacles, func(a, b string) int { return c.Unproved[a] - c.Unproved[b] })
	return "only sampled, since " + commonest + " stood in the way of a proof"
}

// extent says how far a search went towards the object's limits.
func extent(c *report.Coverage) string {
	if c == nil || len(c.Reached) == 0 {
		return ""
	}
	return "went up to " + exercise.Limits(c.Reached).String()
}

func exhausted(scenarios []int) string {
	var bounds []string
	for bound, n := range slices.Backward(scenarios) {
		switch {
		case n == 0, bound+1 < len(scenarios) && n == scenarios[bound+1]:
			// The next bound up says more.
		case bounds == nil:
			bounds = append(bounds, fmt.Sprintf("exhaustive up to %s in %s", english.Count(bound, "preemption"), english.Count(n, "scenario")))
		default:
			bounds = append(bounds, fmt.Sprintf("up to %d in %s", bound, english.Number(float64(n))))
		}
	}
	return strings.Join(bounds, ", ")
}

// measure sets what was measured beside what was promised.
func measure(p report.Promise) string {
	if p.Status == report.Skip {
		return "skipped"
	}
	if len(p.Measures) > 0 {
		return ""
	}
	limit := "at most"
	if p.AtLeast {
		limit = "at least"
	}
	unit := p.Unit
	if p.Measured == 1 && !strings.Contains(unit, " ") {
		unit = strings.TrimSuffix(unit, "s")
	}
	text := fmt.Sprintf("%s (%s %s)", join(" ", english.Number(p.Measured), unit), limit, english.Number(p.Bound))
	switch {
	case p.Status == report.Pass && p.Unit == "" && p.Bound == 0:
		return "" // a promise about order has no figure
	case p.Status == report.Pass && !p.AtLeast && !withinBound(p):
		return strings.TrimSuffix(text, ")") + ", and more for each call begun before)"
	case p.Status == report.Inconclusive && p.Unit == "" && p.Bound == 0:
		return "inconclusive"
	case p.Status == report.Inconclusive:
		return "inconclusive: " + text
	case p.Status == report.Fail && p.Finding != nil && withinBound(p):
		// An overtaking, say, breaks a promise without any figure going over.
		return strings.TrimPrefix(title(p.Finding), p.Name+": ")
	default:
		return text
	}
}

// speed sets a measure beside its bound, and says how much room there is.
func speed(m report.Measure) string {
	least := "at least " + english.Number(m.Bound)
	switch {
	case m.Status == report.Skip:
		return fmt.Sprintf("not measured, since %s (%s %s)", m.Reason, least, m.Unit)
	case m.Measured == 0:
		return m.Reason
	case m.Bound == 0:
	case m.Measured >= m.Bound:
		least += fmt.Sprintf(", a margin of %.1f×", m.Measured/m.Bound)
	default:
		least += fmt.Sprintf(", so %.1f× too slow", m.Bound/m.Measured)
	}
	return join("; ", fmt.Sprintf("%s %s (%s)", english.Number(m.Measured), m.Unit, least), m.Reason)
}

func withinBound(p report.Promise) bool {
	if p.AtLeast {
		return p.Measured >= p.Bound
	}
	return p.Measured <= p.Bound
}

func title(f *report.Finding) string { return cmp.Or(f.Title, string(f.Kind)) }

// origin says how a finding was come by.
func origin(f *report.Finding) string {
	if f.FoundIn == 0 {
		return ""
	}
	text := "found in schedule " + english.Number(float64(f.FoundIn))
	if f.Trace != nil && f.Trace.Calls > 0 {
		text += ", shrunk to " + english.Count(f.Trace.Calls, "call")
	}
	return text
}

func legend(trace *report.Trace) string { return "Here " + strings.Join(trace.Legend, "; ") + "." }

func place(site report.Site) string {
	if site.File == "" || site.Line == 0 {
		return site.File
	}
	return site.File + ":" + strconv.Itoa(site.Line)
}

// remarks are about the lines that the checks have not run. None bears on the score.
func remarks(e report.Exercise) (all []string) {
	for _, c := range e.Checks {
		if len(c.Unreached) > 0 {
			all = append(all, "No schedule reached "+report.ListLines(c.Unreached)+". That costs no points, but a bug there would go unseen.")
		}
		if c.Flag != nil {
			all = append(all, "Flagged for staff: "+c.Flag.String()+".")
		}
	}
	return all
}

// findings lists each finding once: that of a check with promises repeats a promise's.
func findings(e report.Exercise) []*report.Finding {
	var all []*report.Finding
	for _, c := range e.Checks {
		before := len(all)
		for _, p := range c.Promises {
			if p.Finding != nil {
				all = append(all, p.Finding)
			}
		}
		if c.Finding != nil && len(all) == before {
			all = append(all, c.Finding)
		}
	}
	return all
}

// exhibits lists what the student's right answers show.
func exhibits(e report.Exercise) (all []*report.Finding) {
	for _, c := range e.Checks {
		if c.Exhibit != nil {
			all = append(all, c.Exhibit)
		}
	}
	return all
}

func triumph(exhibit *report.Finding) string {
	if exhibit.Trace == nil || exhibit.Trace.Object == "" { // no code was run, so there was none to break
		return title(exhibit)
	}
	return "your schedule breaks the code: " + title(exhibit)
}

// tally counts the exercises by status.
func tally(r report.Report) string {
	counts := map[report.Status]int{}
	for _, e := range r.Exercises {
		counts[e.Status]++
	}
	part := func(status report.Status, word string) string {
		if counts[status] == 0 {
			return ""
		}
		return strconv.Itoa(counts[status]) + " " + word
	}
	return join(", ", part(report.Pass, "passed"), part(report.Fail, "failed"),
		part(report.Missing, "missing"), part(report.Error, "not graded"))
}

// caveats lists the reasons why the score may not be the last word.
func caveats(r report.Report) []string {
	var errors, inconclusive int
	for _, e := range r.Exercises {
		if e.Status == report.Error {
			errors++
		}
		for _, c := range e.Checks {
			if c.Status == report.Inconclusive {
				inconclusive++
			}
		}
	}
	var notes []string
	if r.Provisional {
		notes = append(notes, "The score is provisional, since not every check ran.")
	}
	if inconclusive > 0 {
		notes = append(notes, english.Count(inconclusive, "check")+" had no clear result. That costs no points.")
	}
	if errors > 0 {
		notes = append(notes, english.Count(errors, "exercise")+" could not be graded. That is a fault of Lockstep or of this machine, and is not a zero.")
	}
	return notes
}

// join leaves out empty parts.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
