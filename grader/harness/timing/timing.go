// Package timing is a child's part in bench. It stands apart from the harness so that no other build
// compiles or links Go's profiler.
package timing

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/families"

	"lockstep/grader/job"
	"lockstep/hardware/timed"
	"lockstep/hardware/workload"
)

// Serve does one piece of a benchmark.
func Serve(family families.Family, j job.Job) job.Reply {
	request, workloads := j.Timing, family.Workloads
	var answer job.Timed
	switch request.Task {
	case job.ListWorkloads:
		if answer.Baseline = family.BaselineName; family.Baseline == nil {
			answer.Baseline = "one global lock"
		}
		for _, w := range workloads {
			answer.Workloads = append(answer.Workloads, job.Workload{Name: w.Name, MaxThreads: w.MaxThreads})
		}
	case job.ProbeMachine:
		answer.Share = timed.Probe(request.Threads, request.Duration)
	case job.TimeSolution, job.TimeBaseline, job.Profile:
		i := slices.IndexFunc(workloads, func(w workload.Workload) bool { return w.Name == request.Workload })
		if i < 0 {
			return job.Reply{Error: fmt.Sprintf("the family has no workload %q", request.Workload)}
		}
		slice := timed.Slice{New: family.Target.Locked, Workload: workloads[i], Threads: request.Threads, Duration: request.Duration}
		if request.Task != job.TimeBaseline {
			slice.New = family.Target.New
		} else if family.Baseline != nil {
			slice.New = family.Baseline.New
		}
		answer = runSlice(slice, *request, rand.New(rand.NewPCG(j.Seed, 0)))
	default:
		return job.Reply{Error: fmt.Sprintf("no timing task is called %q", request.Task)}
	}
	return job.Reply{Timed: &answer}
}

func runSlice(slice timed.Slice, request job.Timing, r *rand.Rand) (answer job.Timed) {
	switch {
	case request.Task == job.Profile:
		answer.CPU, answer.Waits = slice.Profile(r)
	case request.Alone:
		var cost timed.Cost
		cost, answer.Finding = slice.Alone(r)
		answer.Throughput, answer.Allocations, answer.Bytes = cost.Throughput, cost.Allocations, cost.Bytes
	default:
		answer.Throughput, answer.Finding = slice.Run(r)
	}
	return answer
}
