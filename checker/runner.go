package checker

import (
	"slices"
	"time"

	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// Runner runs scenarios on a target under the scheduler. It reuses its memory from run to run.
type Runner struct {
	sched.Run
	Target *Target
	// Budget, if set, is the work after which a run ends between two calls of its set-up.
	Budget int

	scenario  *Scenario
	subject   subject  // if the target can make one
	object    Instance // if not
	calls     []history.Call
	open      []*history.Op // the latest call of each thread, by id
	stoppedAt int           // how many calls of the set-up the budget allowed, or 0 for all
	workers   []func()
	main      func()
}

// NewRunner returns a runner, which must be closed.
func NewRunner(target *Target) *Runner {
	r := &Runner{Target: target}
	r.main = r.runMain
	return r
}

// Play runs a scenario once.
func (r *Runner) Play(s *Scenario, options sched.Options) sched.Outcome {
	r.scenario, r.calls, r.stoppedAt = s, r.calls[:0], 0
	for i := len(r.workers); i < len(s.Threads); i++ {
		r.workers = append(r.workers, r.worker(i))
	}
	options.Randomised, options.Host = r.Target.Randomised, r.Target.Host.Or(options.Host)
	outcome := r.Execute(options, r.main)
	for _, t := range r.Threads() {
		if call := t.Call(); call.Open && call.Start > 0 {
			r.calls = append(r.calls, history.Call{Op: *r.open[t.ID], Start: call.Start, End: history.Never, Hint: hint(call)})
		}
	}
	return outcome
}

// History is the calls of the run so far: those that have returned, in that order, and after the
// run those that never did. It is valid until the next run.
func (r *Runner) History() history.History {
	return history.History{Size: r.scenario.Size, Calls: r.calls}
}

// WaitsRightly judges a run that could not finish: it holds if the specification itself makes
// all the unfinished calls wait.
func (r *Runner) WaitsRightly() history.Verdict {
	if len(r.calls) == 0 || !r.calls[len(r.calls)-1].Pending() {
		return history.Violated
	}
	return r.Target.MayWait(r.History())
}

// Scenario is the scenario of the latest run.
func (r *Runner) Scenario() *Scenario { return r.scenario }

// Op is the latest call that t has begun.
func (r *Runner) Op(t *sched.Thread) history.Op { return *r.open[t.ID] }

func (r *Runner) runMain() {
	s := r.scenario
	if r.subject = nil; r.Target.newSubject != nil {
		r.subject = r.Target.newSubject(s.Size)
	} else {
		r.object = r.Target.New(s.Size)
	}
	r.JudgeSleep()
	if r.runCalls(s.Before, r.Budget); r.stoppedAt > 0 {
		return
	}
	if len(s.Threads) > 0 {
		for _, worker := range r.workers[:len(s.Threads)] {
			r.Spawn(worker)
		}
		r.Join()
	}
	r.runCalls(s.After, 0)
	if r.Target.endsGoroutines {
		r.JoinGoroutines()
	}
}

// worker makes the body of the thread that runs script i.
func (r *Runner) worker(i int) func() {
	return func() {
		script := r.scenario.Threads[i]
		r.runCalls(script, 0)
		for r.scenario.Endless && len(script) > 0 {
			r.runCalls(script, 0)
		}
	}
}

func (r *Runner) runCalls(ops []history.Op, budget int) {
	thread, target, gaveUp := sched.Running(), r.Target, false
	for len(r.open) <= int(thread.ID) {
		r.open = append(r.open, nil)
	}
	for i := range ops {
		if budget > 0 && i > 0 && r.Work() > budget {
			r.stoppedAt = i
			return
		}
		op := &ops[i]
		if gaveUp && target.methods[op.Method].Releases {
			r.SkipCall()
			continue
		}
		r.open[thread.ID] = op
		r.BeginCall(op.Thread, int(op.Method))
		var result history.Result
		var waited time.Duration
		if r.subject != nil {
			result = target.calls[op.Method](r.subject, op, nil)
		} else {
			result, waited = r.timed(op)
		}
		r.JudgeSleep()
		call, end := r.EndCall()
		if len(r.calls) == cap(r.calls) {
			r.calls = slices.Grow(r.calls, max(r.scenario.Calls()-len(r.calls), 1))
		}
		r.calls = r.calls[:len(r.calls)+1]
		c := &r.calls[len(r.calls)-1] // filled in place, since copying it is a good part of a run
		c.Thread, c.Method, c.Args[0], c.Args[1], c.Args[2], c.List = op.Thread, op.Method, op.Args[0], op.Args[1], op.Args[2], op.List
		c.Result, c.Start, c.End, c.Hint, c.Waited = result, call.Start, end, hint(call), waited
		if r.subject == nil {
			gaveUp = target.Spec.GaveUp(c)
			if m := target.methods[op.Method]; m.contexts {
				m.lapse(c)
			}
		}
		if !target.seen {
			target.seen = call.Steps > 0 && !target.methods[op.Method].usesContext(op)
		}
	}
}

// timed makes a call that may have a patience or a context.
func (r *Runner) timed(op *history.Op) (history.Result, time.Duration) {
	sched.Running().Call().Patience = r.Target.methods[op.Method].patienceOf(op)
	began := sched.Peek()
	return r.object(*op), time.Duration(sched.Peek() - began)
}

func hint(call *sched.CallState) int {
	when := call.LastStep
	if written := call.LastWrite; written > 0 {
		when = written
	}
	return when
}
