package progress

import (
	"cmp"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// property says how to attack one kind of promise.
type property struct {
	kind failure.Kind // "" means progress
	// find looks for a breach or, given the rest of a token, repeats one. Nil means by the tactics.
	find func(*trial, *checker.Decoder) (*failure.Failure, error)
	// tactics are drawn from at random, to go with a scenario of one of the shapes.
	tactics   []tactic
	shapes    []checker.Shape
	anyNumber bool // of threads must be served within the bound

	// What the promise was built with.
	agrees    bool
	acquiring []history.Method
	readLock  history.Method
	pairs     []checker.Scenario
}

func (p property) promise(name string, bound float64, unit string) checker.Promise {
	if p.kind = cmp.Or(p.kind, failure.Progress); p.find == nil {
		p.find = (*trial).byTactics
	}
	return checker.Promise{Name: name, Bound: bound, Unit: unit, Judge: p.judge}
}

// trial is the judging of one promise.
type trial struct {
	checker.Trial
	property
	runner *checker.Runner
	binds  []bool // by method

	director   search.Director
	undecided  undecided
	runs, work int
	worst      int // the highest measure of any run
}

func (p property) judge(given checker.Trial) (result checker.Result, err error) {
	t := &trial{Trial: given, property: p, runner: checker.NewRunner(given.Target)}
	defer t.runner.Close()
	for m := range t.Target.Spec.Methods {
		t.binds = append(t.binds, t.Binds(history.Method(m)))
	}
	var token *checker.Decoder
	if t.Options.Replay != "" {
		if token = checker.NewDecoder(t.Options.Replay); token.Int() != t.Index {
			return result, checker.ErrOtherPromise
		}
	}
	result.Failure, err = p.find(t, token)
	if result.Runs = t.runs; t.Promise.Unit != "" {
		result.Measured, result.Bound = float64(t.worst), t.Promise.Bound
	}
	return result, err
}

// bound reports whether th is in a call that the promise is about.
func (t *trial) bound(th *sched.Thread) bool { return th.Call().Open && t.binds[th.Call().Method] }

// play makes one run, and books its work. The recorder may be nil.
func (t *trial) play(plan *checker.Plan, options sched.Options, rec *trace.Recorder) sched.Outcome {
	const overhead = 40
	// A bound in steps assumes an ordinary machine, since code may do something for each processor.
	options.Dice, options.Host = plan.Dice, sched.HostOf(plan.Dice)
	options.Host.Processors = min(options.Host.Processors, sched.UsualProcessors)
	if rec != nil {
		options = rec.Watch(options)
	}
	outcome := t.runner.Play(&plan.Scenario, options)
	t.runs, t.work = t.runs+1, t.work+t.runner.Work()+sched.TakeLibraryWork()+overhead
	return outcome
}

// ending is the result of one run.
type ending interface {
	broken() bool
	// explain annotates the run that broke the promise, and fills in the finding.
	explain(*trace.Recorder, *failure.Failure)
}

// mishap is a panic or a deadlock that an adversary has come upon. Unless it is nil, it breaks any promise.
type mishap func(*trace.Recorder, *failure.Failure)

func (m mishap) broken() bool { return m != nil }

func (m mishap) explain(rec *trace.Recorder, finding *failure.Failure) { m(rec, finding) }

// mishapOr gives the mishap of the latest run, if it has had one.
func (t *trial) mishapOr(usual ending, outcome sched.Outcome) ending {
	switch {
	case outcome == sched.Faulted:
		return mishap(t.runner.ExplainFault)
	case outcome == sched.Blocked && t.runner.WaitsRightly() == history.Violated:
		return mishap(t.runner.ExplainDeadlock)
	default:
		return usual
	}
}

// traced repeats a run that breaks the promise, to improve on a plain finding.
func (t *trial) traced(plain failure.Failure, run func(*trace.Recorder) ending) *failure.Failure {
	return checker.OrElse(&plain, func() *failure.Failure {
		var rec trace.Recorder
		full := plain
		run(&rec).explain(&rec, &full)
		full.Trace = t.runner.Trace(&rec)
		return &full
	})
}

// foundNow puts a finding down to the latest run. Those that shrink and explain it do not count.
func (t *trial) foundNow(explain func() *failure.Failure) *failure.Failure {
	runs := t.runs
	finding := explain()
	finding.FoundIn, t.runs = runs, runs
	return finding
}

// token holds the promise's index, any numbers that its adversary needs, and the plan.
func (t *trial) token(plan checker.Plan, numbers ...int) string {
	var token checker.Encoder
	token.Ints(append([]int{t.Index}, numbers...)...)
	token.Plan(t.Target, plan)
	return failure.Token(token)
}
