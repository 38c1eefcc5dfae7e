package cost

import (
	"fmt"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// Budgets are in [lab.work], of which a processor gets through a few million a second.
const (
	setupBudget = 4_000_000 // for the constructor and the calls that fill the object
	runBudget   = 2_000_000
)

// lab is one run of one new object in the model.
type lab struct {
	*trial
	run     sched.Run
	machine *model.Machine
	picker  sched.Picker     // the machine, unless a judge needs another order
	object  checker.Instance // makes a call as the running thread

	// The hooks fire in the warm-up too; see [lab.counts].
	*model.Probe
	returned   model.Hook[response] // a worker's call
	roundEnded model.Hook[round]

	setupBudget int
	globals     int // how many objects there were before the constructor ran
	threads     int
	measuring   bool // the warm-up is over
	limit       int  // of the run's work
	halted      bool
	overrun     *failure.Site // where a thread was when the work ran out
	wrong       error         // a result that was found wrong
}

type response struct {
	thread *sched.Thread
	op     history.Op
	result history.Result
}

// round is some calls of a workload that belong together, and count as so many operations.
type round struct {
	thread     *sched.Thread
	operations int
}

func (t *trial) newLab(config model.Config) *lab {
	machine := model.New(config)
	l := &lab{trial: t, machine: machine, picker: machine, Probe: &machine.Probe, setupBudget: setupBudget}
	if t.chart != nil {
		t.chart.lab = l
		l.Accessed.On(t.chart.accessed)
	}
	return l
}

// execute builds an object and runs main as the main thread, which the model does not watch.
// It returns a [stoppedError] if a thread panics.
func (l *lab) execute(size int, main func()) (sched.Outcome, error) {
	defer l.run.Close()
	l.runs++
	l.allow(l.setupBudget)
	options := l.machine.Options(l.dice)
	options.Picker, options.Host = l, l.Target.Host
	outcome := l.run.Execute(options, func() {
		l.globals = len(l.machine.Heap.Objects())
		l.object = l.watched(l.Target.New(size))
		main()
	})
	l.cores = max(l.cores, min(len(l.run.Threads())-1, model.MaxCores))
	if outcome == sched.Faulted {
		fault := l.run.Fault()
		return outcome, l.stopped(fault.Kind, fault.Site, "a call failed: "+fault.Message)
	}
	return outcome, nil
}

// complete is execute for a run that must end, or be halted, within its budget.
func (l *lab) complete(size int, main func()) error {
	outcome, err := l.execute(size, main)
	switch {
	case l.wrong != nil:
		return l.wrong
	case outcome == sched.Blocked:
		return l.stopped(failure.Deadlock, failure.Site{}, "every thread came to wait for another, and none could go on.")
	case l.overrun != nil:
		return l.outOfSteps()
	default:
		return err
	}
}

// audited notes what a workload's audit has found.
func (l *lab) audited(wrong error) {
	if wrong != nil {
		l.wrong = l.stopped(l.Target.Breach(history.History{}), failure.Site{}, wrong.Error()+".")
	}
}

func (l *lab) outOfSteps() error {
	return l.stopped(failure.Limit, *l.overrun, "too few calls ended within the budget of steps for anything to be measured. "+
		"A thread was still in this loop: does it ever end, and is its delay bounded?")
}

func (l *lab) stopped(kind failure.Kind, site failure.Site, what string) error {
	setting := "In the cost model, "
	if l.threads > 1 {
		setting += fmt.Sprintf("with %d threads, ", l.threads)
	}
	return &stoppedError{failure.Failure{Kind: kind, Message: setting + what, Site: site}}
}

// together runs body on each of so many cores, and waits for them all.
func (l *lab) together(threads, budget int, body func(id int)) {
	l.threads = threads
	l.allow(budget)
	for id := range threads {
		l.run.Spawn(func() { body(id) })
	}
	l.run.Join()
}

// work is what the run has cost so far, in steps. A step is dearer to simulate here than under the
// bare scheduler, so local work weighs less.
func (l *lab) work() int {
	const localWorkPerStep = 4
	return l.run.Steps() + (l.run.Work()-l.run.Steps())/localWorkPerStep
}

func (l *lab) allow(work int) { l.limit = l.work() + work }

// Pick leaves the choice to the picker, for as long as the run may go on.
func (l *lab) Pick(r *sched.Run) sched.ThreadID {
	if l.halted {
		return sched.Stop
	}
	if l.work() > l.limit {
		l.overrun = new(sched.Here())
		return sched.Stop
	}
	return l.picker.Pick(r)
}

func (l *lab) watched(object checker.Instance) checker.Instance {
	return func(op history.Op) history.Result {
		l.run.BeginCall(op.Thread, int(op.Method))
		result := object(op)
		l.run.EndCall()
		if t := sched.Running(); t.Role == sched.Worker {
			l.returned.Fire(response{t, op, result})
		}
		return result
	}
}

// counts reports whether what t is doing now goes towards the promise.
func (l *lab) counts(t *sched.Thread) bool {
	if t.Role != sched.Worker {
		return l.measuring && len(l.Promise.Methods) == 0
	}
	return t.Call().Open && l.countsCall(history.Method(t.Call().Method))
}

func (l *lab) countsCall(m history.Method) bool { return l.measuring && l.Binds(m) }

// name is what a student would call the variable at addr, such as nodes[2].next.
func (l *lab) name(addr unsafe.Pointer) string { return l.machine.Heap.Name(sched.Place{Addr: addr}) }

// field is the last part of that name.
func (l *lab) field(addr unsafe.Pointer) string { return l.machine.Heap.Field(addr) }
