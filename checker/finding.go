package checker

import (
	"cmp"
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// OrElse gives what better makes, or plain if that panics. It is for shrinking and explaining: a
// failure that is proven stands, however badly it is told.
func OrElse[T any](plain T, better func() T) (result T) {
	defer func() {
		if recover() != nil {
			result = plain
		}
	}()
	return better()
}

// explain puts a failing plan into words, as fully as it can.
func (j *judge) explain(plan Plan, kind failure.Kind) *failure.Failure {
	limit := j.limit // a deadlock is proven already, and threads that are left waiting need not be recorded for long
	if kind != failure.Deadlock && kind != failure.Limit && j.try(&plan, j.replaying(&plan), limit).kind != kind {
		limit = StuckLimit
	}
	if kind == failure.Deadlock && j.returnsWithin(&plan, limit) < j.returnsWithin(&plan, StuckLimit) {
		limit = StuckLimit // a slow call comes before the one that is stuck
	}
	outcome := j.play(&plan, j.replaying(&plan), limit)
	plain, why := j.plainly(kind, outcome)
	steps, muted := j.runner.Steps(), j.mutes(why.Blamed, kind)
	finding := OrElse(plain, func() failure.Failure {
		rec := trace.Recorder{Muted: muted}
		if j.runner.Play(&plan.Scenario, rec.Watch(j.options(&plan, j.replaying(&plan), limit))) != outcome || j.runner.Steps() != steps {
			return plain // recording has changed the run
		}
		return j.fully(plain, why, &rec, outcome)
	})
	if finding.NeedsThreads = j.runner.Target.severalTakeTurns(plan.Scenario); kind == failure.Result && !finding.NeedsThreads {
		finding.Title = "wrong result with one thread"
		if len(callers(plan.Scenario)) > 1 {
			finding.Title = "wrong result, one call at a time"
		}
	} else if kind == failure.Result && len(plan.Threads) == 0 {
		finding.Kind = OrElse(failure.Consistency, func() failure.Kind { return j.runner.Target.Breach(j.runner.History()) })
	}
	var run Encoder
	run.Plan(j.runner.Target, plan)
	finding.Replay = failure.Token(run)
	return &finding
}

// returnsWithin counts the calls that return before a run of the plan reaches a limit.
func (j *judge) returnsWithin(plan *Plan, limit search.Limit) (calls int) {
	j.play(plan, j.replaying(plan), limit)
	for _, c := range j.runner.calls {
		if !c.Pending() {
			calls++
		}
	}
	return calls
}

// plainly tells what the latest run shows without a recorder.
func (j *judge) plainly(kind failure.Kind, outcome sched.Outcome) (failure.Failure, history.Explanation) {
	switch fault := j.runner.Fault(); {
	case outcome == sched.Faulted && fault.Kind == failure.Race:
		return failure.Failure{Kind: fault.Kind, Site: fault.Site, Message: "Two threads use one variable, and nothing orders the two."}, history.Explanation{}
	case outcome == sched.Faulted:
		return failure.Failure{Kind: fault.Kind, Site: fault.Site, Message: fmt.Sprintf("At %s: %s", fault.Site.Brief(), fault.Message)}, history.Explanation{}
	case kind == failure.Deadlock || kind == failure.Limit:
		return failure.Failure{Kind: kind, Message: "A call that had to return never does."}, history.Explanation{}
	}
	why := history.Explanation{Title: "wrong behaviour", Message: "No right " + j.runner.Target.Spec.Name + " could have given these results."}
	why = OrElse(why, func() history.Explanation { return j.runner.Target.Condition.Explain(j.runner.History()) })
	return failure.Failure{Kind: kind, Title: why.Title, Message: why.Message}, why
}

// fully adds what rec has seen of the latest run.
func (j *judge) fully(finding failure.Failure, why history.Explanation, rec *trace.Recorder, outcome sched.Outcome) failure.Failure {
	switch {
	case outcome == sched.Faulted:
		j.runner.ExplainFault(rec, &finding)
	case finding.Kind == failure.Deadlock:
		j.runner.ExplainDeadlock(rec, &finding)
	case finding.Kind == failure.Limit:
		j.runner.explainStuck(rec, &finding)
		finding.Title = "too many steps"
		finding.Message += fmt.Sprintf(" Too few runs finish: a call may take at most %d steps.", StuckLimit.Steps)
	default:
		rec.Longest = why.Longest
		site := rec.BlameCalls(j.runner.History(), why.Blamed)
		if finding.Site = cmp.Or(rec.BlameNote(why.Notes), site); why.Final {
			rec.EndAtBlame()
		}
	}
	finding.Trace = j.runner.Trace(rec)
	return finding
}

// mutes gives a [trace.Recorder.Muted] for repeating the latest run. If that is long, steps are recorded
// only near the ends of the blamed calls, the last return and the end of the run.
func (j *judge) mutes(blamed []int, kind failure.Kind) func(plain bool) bool {
	const longRun, near, mostPlain = 100_000, 5_000, 200_000
	if j.runner.Work() < longRun {
		return nil
	}
	moments, lastReturn := []int{j.runner.Time()}, 0
	for i, c := range j.runner.calls {
		if !c.Pending() {
			lastReturn = c.End
		}
		if slices.Contains(blamed, i) {
			moments = append(moments, c.Start, min(c.End, j.runner.Time()))
		}
	}
	moments = slices.Sorted(slices.Values(append(moments, lastReturn)))
	accesses := 0
	return func(plain bool) bool {
		if kind == failure.Race && sched.Spawned() || kind == failure.Memory {
			return false // any access may be the first of the two
		}
		next, _ := slices.BinarySearch(moments, j.runner.Time()-near)
		if next == len(moments) || moments[next] > j.runner.Time()+near {
			return true
		}
		if plain && sched.Running().Call().Open {
			accesses++
		}
		return plain && (accesses > mostPlain || !sched.Spawned() && !sched.Running().Call().Open)
	}
}
