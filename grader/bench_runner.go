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
	"lockstep/internal/cpus"
)

const (
	sliceTime = 10 * time.Millisecond
	aloneTime = 5 * time.Millisecond
	// probeTime spans several turns of a scheduler, which favours a thread that has just woken.
	probeTime  = 20 * time.Millisecond
	sliceLimit = 2 * time.Second  // with filling the object and auditing it
	startLimit = 30 * time.Second // for init functions
	heatLimit  = 2 * time.Minute  // is enough for a verdict on slices that only just end
)

// askTheReference stands in for the reference's own errors, which name its lines and identifiers.
const askTheReference = "; to see why, run `lockstep check` on the reference's folder"

// untimedError says why no timing could be had. That is nobody's fault, and costs no points.
type untimedError string

func (e untimedError) Error() string { return string(e) }

const errUnfinished untimedError = "the workload did not finish in time on this machine"

// stalledError says where a solution could not end a slice, though the machine was fit to.
type stalledError struct{ at paired.Point }

func (e *stalledError) Error() string {
	return fmt.Sprintf("a turn of a few milliseconds on the %s workload did not end within %v, twice, while the baseline's ended at once", e.at.Workload, sliceLimit)
}

// wrongError carries proof that the solution is wrong.
type wrongError struct{ finding *report.Finding }

func (e *wrongError) Error() string { return e.finding.Message }

// runner is a contender's process, which starts when it is needed and is idle between slices.
type runner struct {
	session *Session
	binary  string
	job     job.Job
	task    job.Task
	hidden  bool // it is the reference

	process *child.Process
	stop    context.CancelCauseFunc
	family  job.Timed            // its workloads
	alone   map[string]job.Timed // the latest slice of one thread, by workload
}

func (r *runner) start(ctx context.Context) (err error) {
	if r.process != nil {
		return nil
	}
	config := r.session.configFor(r.job)
	config.CPU *= time.Duration(cpus.Usable())
	ctx, r.stop = context.WithCancelCause(ctx)
	if r.process, err = child.Start(ctx, r.binary, config); err != nil {
		r.stop(err)
		return err
	}
	r.family, err = r.exchange(job.Timing{Task: job.ListWorkloads}, 0, startLimit)
	return err
}

func (r *runner) close() {
	if r.process != nil {
		r.process.Close()
		r.stop(nil)
		r.process = nil
	}
}

func (r *runner) time(ctx context.Context, at paired.Point, alone bool, seed uint64) (float64, error) {
	request := job.Timing{Task: r.task, Workload: at.Workload, Threads: at.Threads, Duration: sliceTime, Alone: alone}
	if alone {
		request.Duration = aloneTime
	}
	answer, err := r.ask(ctx, request, seed)
	switch {
	case err == nil && answer.Finding != nil:
		err = &wrongError{answer.Finding}
	case err == nil && answer.Throughput <= 0:
		err = errors.New("a slice ended without a throughput")
	case err == nil && alone:
		r.alone[at.Workload] = answer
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

func (r *runner) probe(ctx context.Context, threads int) (float64, error) {
	answer, err := r.ask(ctx, job.Timing{Task: job.ProbeMachine, Threads: threads, Duration: probeTime}, 0)
	return answer.Share, err
}

func (r *runner) ask(ctx context.Context, request job.Timing, seed uint64) (job.Timed, error) {
	if err := r.start(ctx); err != nil {
		return job.Timed{}, err
	}
	return r.exchange(request, seed, sliceLimit)
}

// exchange closes a process that has died, so that the next request starts another.
func (r *runner) exchange(request job.Timing, seed uint64, limit time.Duration) (job.Timed, error) {
	stop := r.stop
	defer time.AfterFunc(limit, func() { stop(errUnfinished) }).Stop()
	j := r.job
	j.Timing, j.Seed = &request, j.Seed+seed
	r.process.Send(j)
	reply, err := r.process.Receive()
	if death, ok := errors.AsType[*child.Death](err); ok && r.session.spun(death) {
		err = errUnfinished
	}
	if err != nil {
		r.close()
		return job.Timed{}, err
	}
	if reply.Timed == nil {
		return job.Timed{}, fmt.Errorf("the test program gave no timing: %s", reply.Error)
	}
	return *reply.Timed, nil
}
