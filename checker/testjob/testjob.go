// Package testjob is what a program of rewritten Go tests is asked, and what it answers. One process
// runs one test, so that no test can disturb another.
package testjob

import (
	"time"

	"lockstep/checker/failure"
)

// Job asks for one test.
type Job struct {
	Name     string   `json:"name"`
	Beside   []string `json:"beside,omitempty"`   // parallel tests, to run together with it
	Subtests []string `json:"subtests,omitempty"` // for each level, a regular expression that picks some
	Seed     uint64   `json:"seed"`
	Effort   float64  `json:"effort"`
	Hostile  bool     `json:"hostile,omitempty"` // any timer may fire at any moment
	// Untimed says that only the tests may count on the clock. In some schedules, the sleeps and timers of
	// the module's other files take no time.
	Untimed bool `json:"untimed,omitempty"`
	// Within, if set, ends a search that takes longer in real time.
	Within time.Duration `json:"within,omitempty"`
	// Insist makes a pass rest on many schedules even where each is costly, or else be no pass.
	Insist bool `json:"insist,omitempty"`
	// Only, if set, is the number of the one schedule to run.
	Only int `json:"only,omitempty"`
	// Replay is a [Result.Suspect], to be run and explained in place of a search.
	Replay string `json:"replay,omitempty"`
	// Prints and Unfold add to a trace what the code prints, and every turn of every loop.
	Prints bool `json:"prints,omitempty"`
	Unfold bool `json:"unfold,omitempty"`
}

// Status is how a test has ended.
type Status string

// The statuses.
const (
	Pass  Status = "pass"
	Fail  Status = "fail"
	Skip  Status = "skip"
	Error Status = "error"
)

// Result is the answer to a [Job].
type Result struct {
	Status    Status           `json:"status"`
	Schedules int              `json:"schedules"`
	Finding   *failure.Failure `json:"finding,omitempty"`
	// Suspect spells the schedule in which a search has seen Finding, which is then only a sketch. Earlier
	// schedules may have left state behind, so it counts only if a new process fails in it too.
	Suspect string `json:"suspect,omitempty"`
	// Unrepeatable says that a second schedule could not be set up in the same process.
	Unrepeatable bool `json:"unrepeatable,omitempty"`
	// Parallel says that the test has called t.Parallel.
	Parallel bool `json:"parallel,omitempty"`
	// Reason says why it is a skip or an error, and Site where.
	Reason string `json:"reason,omitempty"`
	failure.Site
	// Uncontrolled marks a skip that the test has not asked for.
	Uncontrolled bool     `json:"uncontrolled,omitempty"`
	Skipped      []string `json:"skipped,omitempty"` // the test and subtests that some schedule has skipped, by their full names
	Notes        []string `json:"notes,omitempty"`
}

// Uncontrolled is the result of a test that the scheduler cannot judge.
func Uncontrolled(site failure.Site, reason string) Result {
	return Result{Status: Skip, Site: site, Reason: reason, Uncontrolled: true}
}
