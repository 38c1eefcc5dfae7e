package grader

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/checker/failure"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// raceBanner opens each report of Go's race detector.
const raceBanner = "WARNING: DATA RACE"

var (
	raceHeading = regexp.MustCompile(`(?i)^(?:previous )?(atomic )?(read|write) at 0x[0-9a-f]+ by `)
	raceFrame   = regexp.MustCompile(`^\s+(\S.*):(\d{1,9})(?: \+0x[0-9a-f]+)?$`)
)

// racyAccess is one side of a data race.
type racyAccess struct {
	verb     string // "read" or "write"
	atomic   bool
	function string // the student's function that site is in
	site     report.Site
}

// raceFinding boils the detector's reports in a child's standard error down to one finding. It is
// nil if there is no report, and an error if the student's code is in none of them. The finding's
// token searches for the race anew; a child that lived to answer has a better one.
func raceFinding(exerciseID, stderr string) (*report.Finding, error) {
	reports := strings.Split(stderr, raceBanner)[1:]
	if len(reports) == 0 {
		return nil, nil
	}
	var best []racyAccess
	for _, text := range reports {
		if accesses := parseRace(text); len(accesses) == 2 && located(accesses) > located(best) {
			best = accesses
		}
	}
	if best == nil {
		return nil, errors.New("the race detector reported a race outside the submission:" + reports[0])
	}
	earlier, later := best[1], best[0]
	finding := &report.Finding{
		Kind:  report.KindRace,
		Title: "data race",
		Message: fmt.Sprintf("The %s and the %s touch the same memory from two threads, and nothing orders them. %s",
			earlier, later, failure.RaceAdvice),
		Site:   cmp.Or(later.site, earlier.site),
		Replay: job.Token{Exercise: exerciseID, Check: exercise.Stress}.String(),
		Trace: &report.Trace{
			Threads: []string{"one thread", "another thread"},
			Events:  []report.Event{earlier.event(0), later.event(1)},
		},
	}
	if later.atomic { // the plain access is the one to mend
		finding.Site = cmp.Or(earlier.site, later.site)
	}
	return finding, nil
}

// withRace fails a check for a race, keeping the run that the child has named, if it could.
func withRace(check report.Check, race *report.Finding) report.Check {
	if race != nil && check.Finding != nil {
		race.Replay, race.FoundIn = check.Finding.Replay, check.Finding.FoundIn
	}
	check.Name, check.Status, check.Finding = exercise.Stress, report.Fail, race
	return check
}

// located counts the accesses that have a line in the student's code.
func located(accesses []racyAccess) int {
	return len(slices.DeleteFunc(slices.Clone(accesses), func(a racyAccess) bool { return a.site.File == "" }))
}

// parseRace reads the accesses of one report, the later one first. Each is a paragraph: a heading,
// then a line for the function and one for the file of every frame, innermost first.
func parseRace(text string) (accesses []racyAccess) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n\n") {
		lines := strings.Split(strings.Trim(paragraph, "\n"), "\n")
		heading := raceHeading.FindStringSubmatch(lines[0])
		if heading == nil {
			continue
		}
		access := racyAccess{verb: strings.ToLower(heading[2]), atomic: heading[1] != ""}
		for i := 1; i < len(lines) && access.site.File == ""; i++ {
			access.atomic = access.atomic || strings.HasPrefix(strings.TrimSpace(lines[i]), "sync/atomic.")
			frame := raceFrame.FindStringSubmatch(lines[i])
			if frame == nil {
				continue
			}
			if _, file, ok := strings.Cut(frame[1], job.SubmissionPrefix); ok && file != "" {
				line, _ := strconv.Atoi(frame[2]) // the pattern admits only small numbers
				access.site, access.function = report.Site{File: file, Line: line}, bareFunction(lines[i-1])
			}
		}
		if accesses = append(accesses, access); len(accesses) == 2 {
			break
		}
	}
	return accesses
}

// bareFunction turns "a/b.(*Queue[go.shape.int]).Enqueue.func1()" into "Enqueue".
func bareFunction(symbol string) string {
	symbol = strings.TrimSuffix(strings.TrimSpace(symbol), "()")
	if open, shut := strings.Index(symbol, "["), strings.LastIndex(symbol, "]"); 0 <= open && open < shut {
		symbol = symbol[:open] + symbol[shut+1:]
	}
	symbol = closureSuffix.ReplaceAllString(symbol, "")
	return symbol[strings.LastIndex(symbol, ".")+1:]
}

var closureSuffix = regexp.MustCompile(`([.-](func|gowrap|deferwrap|range)?\d+)+$`)

func (a racyAccess) kind() string {
	if a.atomic {
		return "atomic " + a.verb
	}
	return a.verb
}

// String says where the access is. The detector drops the frame that calls an atomic operation,
// so all that is known of one is a line further out, if any.
func (a racyAccess) String() string {
	switch {
	case a.site.File == "":
		return a.kind() + " (whose line the race detector does not give)"
	case a.atomic:
		return fmt.Sprintf("%s reached from %s:%d", a.kind(), a.site.File, a.site.Line)
	default:
		return fmt.Sprintf("%s at %s:%d", a.kind(), a.site.File, a.site.Line)
	}
}

func (a racyAccess) event(thread int) report.Event {
	text := a.kind()
	if a.function != "" {
		text += " in " + a.function
	}
	return report.Event{Kind: report.EventStep, Thread: thread, Text: text, Site: a.site, Blamed: true}
}
