package cost

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

const (
	readOnlyBudget  = 600_000 // for the search, and again for shrinking
	runsPerScenario = 8
	readOnlyHold    = 10_000 // see [search.Director]
)

var readOnlyShapes = []checker.Shape{{Threads: 2, Calls: 2}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 3}}

// readOnly judges [ReadOnly]. A lookup may write only when it meets an update that is half
// done, which a steady load seldom brings about. So this judge searches schedules instead.
func readOnly(t *trial) verdict {
	s := &writeSearch{trial: t, runner: checker.NewRunner(t.Target)}
	defer s.runner.Close()
	r := t.rand()
	for _, c := range []struct {
		strategy search.Strategy
		shapes   []checker.Shape
		budget   int
	}{
		{&search.Ambush{Rand: r}, readOnlyShapes, readOnlyBudget},
		// These two find a reader that falls back on a lock once it has waited or lost for long.
		{&search.Stall{Rand: r, Steps: readOnlyHold}, readOnlyShapes, readOnlyBudget / 2},
		{&search.Loser{Rand: r}, []checker.Shape{{Threads: 2, Calls: 1200, Contended: true}}, readOnlyBudget / 2},
	} {
		for limit := s.work + c.budget; s.work < limit; {
			plan := checker.Plan{Scenario: t.Target.Generate(r, c.shapes[r.IntN(len(c.shapes))]), Dice: r.Uint32()}
			for range runsPerScenario {
				c.strategy.Begin()
				t.runs++
				if found, writes := s.run(plan, c.strategy); writes {
					return verdict{measured: 1, finding: s.explain(checker.OrElse(found, func() checker.Plan { return s.shrink(found) }))}
				}
			}
		}
	}
	return verdict{}
}

// writeSearch looks for a run in which a call that the promise binds writes shared memory. It
// watches atomics and locks only, since a plain write to what others read is a data race.
type writeSearch struct {
	sched.Unconcerned
	*trial
	runner   *checker.Runner
	director search.Director
	work     int

	scratch perThread[heap.Map] // what each thread's call has allocated
	wroteAt int                 // the run's steps at the write, or 0
	call    history.Op
	site    failure.Site
}

// run reports whether there was such a write, and gives the plan that repeats the run.
func (s *writeSearch) run(plan checker.Plan, strategy search.Strategy) (checker.Plan, bool) {
	s.scratch, s.wroteAt = nil, 0
	s.play(plan, strategy, sched.Options{Observer: s})
	plan.Turns = s.director.Turns()
	return plan, s.wroteAt > 0
}

func (s *writeSearch) play(plan checker.Plan, strategy search.Strategy, options sched.Options) {
	const overhead = 40
	s.director = search.Director{Strategy: strategy, Hold: readOnlyHold, Limit: checker.StuckLimit}
	options.Picker, options.Dice = s, plan.Dice
	s.runner.Play(&plan.Scenario, options)
	s.work += s.runner.Work() + overhead
}

// Pick ends a run at the write.
func (s *writeSearch) Pick(r *sched.Run) sched.ThreadID {
	if s.wroteAt > 0 && r.Steps() >= s.wroteAt {
		return sched.Stop
	}
	return s.director.Pick(r)
}

func (s *writeSearch) bound(t *sched.Thread) bool {
	return t.Call().Open && s.Binds(history.Method(t.Call().Method))
}

func (s *writeSearch) Allocated(t *sched.Thread, a sched.Allocation) {
	if s.bound(t) {
		s.scratch.of(t).Add(a)
	}
}

func (s *writeSearch) Returned(t *sched.Thread) { *s.scratch.of(t) = heap.Map{} }

func (s *writeSearch) Stepped(t *sched.Thread) {
	if kind, w := t.Next(); s.wroteAt == 0 && kind.Writes() && w != nil && s.bound(t) && s.scratch.of(t).Find(w.Addr()) == nil {
		s.wroteAt, s.call, s.site = s.runner.Steps(), s.runner.Op(t), sched.Here()
	}
}

func (s *writeSearch) shrink(plan checker.Plan) checker.Plan {
	limit := s.work + readOnlyBudget
	shrinker := checker.Shrinker{
		Target: s.Target,
		Spent:  func() bool { return s.work > limit },
		Fails:  func(p checker.Plan) (checker.Plan, bool) { return s.run(p, &search.Replay{Turns: p.Turns}) },
	}
	return shrinker.Shrink(plan.Clone())
}

func (s *writeSearch) explain(plan checker.Plan) *failure.Failure {
	s.run(plan, &search.Replay{Turns: plan.Turns})
	trace := checker.OrElse(nil, func() *failure.Trace {
		var rec checker.Recorder
		s.play(plan, &search.Replay{Turns: plan.Turns}, rec.Watch(sched.Options{}))
		return s.runner.Trace(&rec)
	})
	return &failure.Failure{
		Kind: failure.Cost, Title: "a reader writes", Site: s.site, Trace: trace,
		Message: fmt.Sprintf("%s writes shared memory at this line, or tries to. That takes the cache line away from every other "+
			"reader, even if nothing changes. This call must only read: it steps over what others have left half done, or tries again, and leaves "+
			"the tidying up to the updates.", s.Target.Spec.FormatOp(s.call)),
	}
}
