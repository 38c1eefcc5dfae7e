// Package job is the protocol between lockstep and a child that links a student's code.
//
// The parent writes JSON values to the child's standard input: a random string, the seal, and then
// jobs. The child answers on the inherited descriptor that its only argument names, apart from
// anything the student prints. A reply is one line: the seal, which student code has not seen, and
// a JSON value. The child exits when its input closes, so it cannot outlive the parent.
package job

import (
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/testjob"
	"lockstep/grader/report"
	"lockstep/hardware"
	"lockstep/internal/exercise"
)

// SubmissionPrefix starts the import path, and so the file name, of all student code in a child.
const SubmissionPrefix = failure.SourceRoot

// Pulse stands in place of a reply, to say that a job under the scheduler has got further.
const Pulse = "pulse"

// Job asks for one check.
type Job struct {
	Exercise exercise.Exercise `json:"exercise"`
	Check    exercise.Check    `json:"check"`
	Seed     uint64            `json:"seed"`
	Effort   float64           `json:"effort"`           // scales the budget; 1 is the default
	Replay   string            `json:"replay,omitempty"` // a token: repeat this run, do not search
	Unfold   bool              `json:"unfold,omitempty"` // with Replay: show every turn of every loop
	Hints    Hints             `json:"hints,omitzero"`
	Focus    Focus             `json:"focus,omitzero"`
	Model    *ModelRequest     `json:"model,omitempty"`  // with the cost check: report figures, judge nothing
	Timing   *Timing           `json:"timing,omitempty"` // with the bench check
	Test     *testjob.Job      `json:"test,omitempty"`   // alone, to a program of Go tests
}

// Focus narrows the schedules and stress checks, for the benchmarks that they are tuned by and for selftest.
// Grading leaves it zero.
type Focus struct {
	Strategy string `json:"strategy,omitempty"` // use no other
	Threads  int    `json:"threads,omitempty"`  // with Calls: use scenarios of no other shape
	Calls    int    `json:"calls,omitempty"`
	Prove    string `json:"prove,omitempty"`    // a replay token: only search its scenario completely
	Unjudged bool   `json:"unjudged,omitempty"` // only count runs, to time the bare scheduler
}

// ModelRequest asks for the cache model's figures.
type ModelRequest = hardware.Request

// Reply is one message from the child. Any number with only Fraction set come before the one
// that ends the job.
type Reply struct {
	Fraction float64           `json:"fraction,omitempty"` // how much of the budget is spent
	Check    *report.Check     `json:"check,omitempty"`
	Model    []report.Modelled `json:"model,omitzero"` // empty, but not nil, where a family has no workload
	Timed    *Timed            `json:"timed,omitempty"`
	Test     *testjob.Result   `json:"test,omitempty"`
	Error    string            `json:"error,omitempty"` // a fault of ours, never the student's
}

// Hints are the numbers in the submission's source, for the search to try.
type Hints struct {
	Numbers   []int           `json:"numbers,omitempty"`
	Durations []time.Duration `json:"durations,omitempty"`
}
