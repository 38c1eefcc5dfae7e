// Package testrun runs one test of a program of rewritten Go tests, and makes sure of what it finds.
package testrun

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/testjob"
	"lockstep/grader/internal/child"
	"lockstep/grader/internal/process"
	"lockstep/grader/job"
)

// Program is a built package of tests.
type Program struct {
	Binary string
	Config child.Config
}

// schedulesApart is how many schedules a test gets at an effort of 1, if each needs a process of its own.
const schedulesApart = 60

// Run does a job. A finding comes with the run for [testjob.Job.Replay]. The error is a [*child.Death]
// if the process has ended without a result.
func (p Program) Run(ctx context.Context, j testjob.Job) (testjob.Result, error) {
	result, err := p.confirmed(ctx, j)
	if err != nil || result.Suspect == "" && !result.Unrepeatable {
		return result, err
	}
	// What earlier schedules have left behind does the same harm in every search. Chance does not.
	if result.Suspect != "" {
		if again, err := p.ask(ctx, j); err != nil || again.Suspect == "" || again.Schedules != result.Schedules {
			return unrepeated(result.Finding), err
		}
	}
	return p.runApart(ctx, j)
}

func unrepeated(f *failure.Failure) testjob.Result {
	return testjob.Uncontrolled(f.Site, "It has failed once, but not again in the same schedule, "+
		"so it depends on something that the scheduler does not control. "+f.Message)
}

// runApart is for a test that keeps state where no run starts afresh, as in the standard library.
func (p Program) runApart(ctx context.Context, j testjob.Job) (testjob.Result, error) {
	began := time.Now()
	for j.Only = 1; ; j.Only++ {
		result, err := p.confirmed(ctx, j)
		if err != nil {
			return result, err
		}
		switch result.Schedules = j.Only; {
		case result.Suspect != "":
			return unrepeated(result.Finding), nil
		case result.Status != testjob.Pass:
			return result, nil
		case float64(j.Only) >= schedulesApart*j.Effort, j.Within > 0 && time.Since(began) > j.Within:
			result.Notes = []string{"It does not pass twice in one process, so each schedule had its own, and there were few."}
			return result, nil
		}
	}
}

// confirmed replays a suspect in a new process. It leaves the suspect in the result if it does not fail there.
func (p Program) confirmed(ctx context.Context, j testjob.Job) (testjob.Result, error) {
	found, err := p.ask(ctx, j)
	if err != nil || found.Suspect == "" {
		return found, err
	} else if found.Finding == nil {
		return found, errors.New("the test program has named a schedule, and no failure")
	}
	j.Replay = found.Suspect
	again, err := p.ask(ctx, j)
	if err != nil || again.Finding == nil {
		return found, err
	}
	again.Schedules, again.Finding.FoundIn = found.Schedules, found.Finding.FoundIn
	return again, nil
}

func (p Program) ask(ctx context.Context, j testjob.Job) (testjob.Result, error) {
	c, err := child.Start(ctx, p.Binary, p.Config)
	if err != nil {
		return testjob.Result{}, err
	}
	defer c.Close()
	c.Send(job.Job{Test: &j})
	reply, err := c.Receive()
	if err != nil {
		return testjob.Result{}, err
	} else if reply.Test == nil {
		return testjob.Result{}, errors.New("the test program has sent no result")
	}
	return *reply.Test, nil
}

// OfError says what an error of [Program.Run] means for the test.
func (p Program) OfError(err error) testjob.Result {
	death, died := errors.AsType[*child.Death](err)
	switch {
	case !died:
	case errors.Is(err, process.ErrMemory):
		return testjob.Uncontrolled(failure.Site{}, fmt.Sprintf("It needs more than %d MB under the scheduler.", p.Config.Memory>>20))
	case errors.Is(err, process.ErrCPU):
		return testjob.Uncontrolled(failure.Site{}, fmt.Sprintf("It computes for more than %v without a step.", p.Config.CPU))
	case errors.Is(err, process.ErrWall):
		return testjob.Uncontrolled(failure.Site{}, fmt.Sprintf("It takes more than %v.", p.Config.Wall))
	case death.Crash().StackOverflow():
		return testjob.Result{Status: testjob.Fail, Schedules: 1, Finding: &failure.Failure{
			Kind: failure.Panic, Title: "stack overflow", Site: death.Crash().Site, Message: "A function calls itself without end.",
		}}
	}
	return testjob.Result{Status: testjob.Error, Reason: err.Error()}
}
