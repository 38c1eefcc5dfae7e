// Package report holds the result of grading as plain data. It is all that rendering, storing
// and posting ever see. Its JSON form is a contract: fields may be added, never changed.
package report

import "lockstep/internal/exercise"

// Format is the version of the JSON form.
const Format = 1

// Report is the result of one run of the grader on one submission.
type Report struct {
	Format      int        `json:"format"`
	Version     string     `json:"version"`
	Go          string     `json:"go,omitempty"` // as in the first build check
	Seed        uint64     `json:"seed"`
	Score       float64    `json:"score"`
	MaxScore    float64    `json:"max_score"`
	Provisional bool       `json:"provisional,omitempty"`
	Exercises   []Exercise `json:"exercises"`
}

// Status is the outcome of an exercise, a check or a promise.
type Status string

// The statuses.
const (
	Pass         Status = "pass"
	Fail         Status = "fail"
	Missing      Status = "missing"      // exercises only: absent, or an untouched starter
	Error        Status = "error"        // exercises only: our fault or the machine's
	Skip         Status = "skip"         // checks and promises only
	Inconclusive Status = "inconclusive" // checks and promises only; keeps its points
)

// Exercise is the result for one exercise.
type Exercise struct {
	ID          string   `json:"id"`
	Status      Status   `json:"status"`
	Score       *float64 `json:"score"` // nil after an error, which must never read as a zero
	MaxScore    float64  `json:"max_score"`
	Provisional bool     `json:"provisional,omitempty"`
	Reason      string   `json:"reason,omitempty"` // why it is missing or an error
	Checks      []Check  `json:"checks"`
}

// Check is the result of one check.
type Check struct {
	Name      exercise.Check `json:"name"`
	Status    Status         `json:"status"`
	Reason    string         `json:"reason,omitempty"` // why it is skipped or inconclusive
	Go        string         `json:"go,omitempty"`     // build only: the version of the toolchain
	Schedules int            `json:"schedules"`        // runs judged
	// Waived marks a skip that is not for an earlier failure. It keeps its points, provisionally.
	Waived bool `json:"waived,omitempty"`
	// Exhaustive is always false, and stays for scripts that read it. [Coverage] counts the proofs.
	Exhaustive bool      `json:"exhaustive"`
	Coverage   *Coverage `json:"coverage,omitempty"`
	Seconds    float64   `json:"seconds"`
	Promises   []Promise `json:"promises,omitempty"`
	Ratios     []Ratio   `json:"ratios,omitempty"` // bench only
	Finding    *Finding  `json:"finding,omitempty"`
	// Exhibit is what a student's answer shows, such as a flaw in code that was given. It is a success.
	Exhibit *Finding `json:"exhibit,omitempty"`
	// Unreached is the code that no run under the scheduler has entered. Only a pass of schedules has it.
	Unreached []Lines `json:"unreached,omitempty"`
	Flag      *Flag   `json:"flag,omitempty"` // stress only
	// Reach goes from a child to the parent, which makes those two of it. No report holds it.
	Reach Reach `json:"reach,omitzero"`
}

// Coverage says what a search has tried.
type Coverage struct {
	Scenarios int `json:"scenarios"`
	// Exhausted[b] counts the scenarios in which every schedule with at most b preemptions ran.
	Exhausted []int `json:"exhausted,omitempty"`
	// Proved counts the scenarios of which every schedule was covered, with no bound on preemptions.
	Proved int `json:"proved,omitempty"`
	// ProvedPairs counts the scenarios of two threads with up to two calls each over small arguments, if all are among those.
	ProvedPairs int `json:"proved_pairs,omitempty"`
	// Unproved counts those for which that was tried in vain, by what stood in the way.
	Unproved map[string]int `json:"unproved,omitempty"`
	// Reached says how far the runs went towards each limit, as in "threads": 128.
	Reached map[string]int `json:"reached,omitempty"`
	CutOff  int            `json:"cut_off,omitempty"` // runs that reached the step limit and were set aside
}

// Promise is the verdict on one promise.
type Promise struct {
	Name     string   `json:"name"`
	Status   Status   `json:"status"`
	Measured float64  `json:"measured"`
	Bound    float64  `json:"bound"`
	Unit     string   `json:"unit,omitempty"`     // of Measured and Bound, such as "steps"
	AtLeast  bool     `json:"at_least,omitempty"` // Bound is a floor, not a ceiling
	Finding  *Finding `json:"finding,omitempty"`
	// Measures are all that a promise of throughput rests on. The figures above are the first one's.
	Measures []Measure `json:"measures,omitempty"`
}

// Promised builds the result of a check from its promises: the first broken one fails it.
func Promised(name exercise.Check, promises []Promise) Check {
	check := Check{Name: name, Status: Pass, Promises: promises}
	for _, p := range promises {
		switch {
		case p.Status == Fail && check.Status != Fail:
			check.Status, check.Finding = Fail, p.Finding
		case p.Status == Inconclusive && check.Status == Pass:
			check.Status = Inconclusive
		}
	}
	return check
}
