package job

import (
	"time"

	"lockstep/grader/report"
)

// Timing asks the plain child for one short piece of a benchmark. The parent decides what runs
// when, so that two children can take turns on the machine.
type Timing struct {
	Task     Task          `json:"task"`
	Workload string        `json:"workload,omitempty"`
	Threads  int           `json:"threads,omitempty"`
	Duration time.Duration `json:"duration,omitempty"`
	Alone    bool          `json:"alone,omitempty"` // count only the time that one thread itself takes
}

// Task is the kind of a [Timing].
type Task string

// The tasks.
const (
	ListWorkloads Task = "workloads"
	TimeSolution  Task = "solution"
	TimeBaseline  Task = "baseline"
	ProbeMachine  Task = "probe"   // find out whether that many cores are free
	Profile       Task = "profile" // find out where the solution spends its time; the child is then spent
)

// Timed answers a [Timing], with the fields that its task calls for.
type Timed struct {
	Workloads  []Workload      `json:"workloads,omitempty"`
	Baseline   string          `json:"baseline,omitempty"`   // its name, if it has one
	Throughput float64         `json:"throughput,omitempty"` // operations a second, by all threads
	Finding    *report.Finding `json:"finding,omitempty"`    // a wrong result or a panic; the child is spent
	Share      float64         `json:"share,omitempty"`      // of a core, that the probe's worst-off thread got

	Allocations float64 `json:"allocations,omitempty"` // for each operation of one thread alone
	Bytes       float64 `json:"bytes,omitempty"`       // of those

	CPU   []byte        `json:"cpu,omitempty"`   // a profile in the format of pprof
	Waits []report.Site `json:"waits,omitempty"` // where all threads were asleep, once for each tick of that profile's clock
}

// Workload names one way in which a family loads its objects.
type Workload struct {
	Name       string `json:"name"`
	MaxThreads int    `json:"max_threads,omitempty"` // 0 means any number
}
