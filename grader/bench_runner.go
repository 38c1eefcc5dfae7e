package grader

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/paired"
	"lockstep/grader/job"
	"lockstep/grader/report"
)

const (
	sliceTime = 10 * time.Millisecond
	// probeTime spans several turns of a scheduler, which favours a thread that has just woken.
	probeTime    = 20 * time.Millisecond
	sliceLimit   = 5 * time.Second // with filling the object and auditing it
	contestLimit = time.Minute
)

// askTheReference stands in for the reference's own errors, which name its lines and identifiers.
const askTheReference = "; to see why, run `lockstep check` on the reference's folder"

// untimedError says why no timing could be had. That is nobody's fault, and costs no points.
type untimedError string

func (e untimedError) Error() string { return string(e) }

const errUnfinished untimedError = "the workload did not finish in time on this machine"

// wrongError carries proof that the solution is wrong.
type wrongError struct{ finding *report.Finding }

func (e *wrongError) Error() string { return e.finding.Message }

// entrant says how to run one contender.
type entrant struct {
	binary string
	task   job.Task
	hidden bool // it is the reference
}

// runner is a contender's process, which is idle between slices.
type runner struct {
	entrant
	*child.Process
	job  job.Job
	stop context.CancelCauseFunc
}

func (e entrant) start(ctx context.Context, s *Session, j job.Job, cores int) (*runner, error) {
	config := s.configFor(j)
	config.CPU *= time.Duration(cores)
	ctx, stop := context.WithCancelCause(ctx)
	process, err := child.Start(ctx, e.binary, config)
	if err != nil {
		stop(err)
		return nil, err
	}
	return &runner{entrant: e, Process: process, job: j, stop: stop}, nil
}

func (r *runner) time(at paired.Point, seed uint64) (float64, error) {
	answer, err := r.ask(job.Timing{Task: r.task, Workload: at.Workload, Threads: at.Threads, Duration: sliceTime}, seed)
	switch {
	case err == nil && answer.Finding != nil:
		err = &wrongError{answer.Finding}
	case err == nil && answer.Throughput <= 0:
		err = errors.New("a slice ended without a throughput")
	}
	switch {
	case err == nil || errors.Is(err, errUnfinished):
	case r.hidden:
		err = errors.New("the reference broke down" + askTheReference)
	case r.task == job.TimeBaseline:
		err = errors.New("the baseline broke down: " + err.Error()) // not wrapped: the fault is not the student's
	}
	return answer.Throughput, err
}

func (r *runner) probe(threads int) (float64, error) {
	answer, err := r.ask(job.Timing{Task: job.ProbeMachine, Threads: threads, Duration: probeTime}, 0)
	return answer.Share, err
}

func (r *runner) ask(request job.Timing, seed uint64) (job.Timed, error) {
	defer time.AfterFunc(sliceLimit, func() { r.stop(errUnfinished) }).Stop()
	j := r.job
	j.Timing, j.Seed = &request, j.Seed+seed
	r.Send(j)
	reply, err := r.Receive()
	if err != nil {
		return job.Timed{}, err
	}
	if reply.Timed == nil {
		return job.Timed{}, fmt.Errorf("the test program gave no timing: %s", reply.Error)
	}
	return *reply.Timed, nil
}
