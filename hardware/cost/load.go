package cost

import (
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// load says how to keep an object busy. The first third of its rounds or of its budget,
// whichever ends sooner, is warm-up.
type load struct {
	workload.Workload
	cores  int
	rounds int // of all threads together
	budget int
	dawdle int  // the workload's own work takes this many times longer; 0 means 1
	audit  bool // let every thread finish its round, and check the results
}

const (
	standardRounds = 576 // leaves each of 64 cores six rounds after the warm-up
	// A solution that uses its budget up is judged on the rounds that it has ended, if they are enough.
	fewestRounds = 8
	// guardedLines is the size of the data that a critical section writes.
	guardedLines = 8
)

func standardLoad(w workload.Workload, cores int) load {
	return load{Workload: w, cores: cores, rounds: standardRounds, budget: runBudget, audit: true}
}

// window is the part of a load that is measured.
type window struct {
	lab *lab
	load

	warmUntil    int // work
	ended        int // rounds, the warm-up's included
	measured     int // rounds
	began, until int64
	closed       bool
	// calls are the workload's operations or, for a promise on some methods, the calls of those.
	calls int
}

// apply runs a load, and returns its window.
func (l *lab) apply(ld load) *window {
	if !ld.Supports(ld.cores) {
		refuse("the workload %s cannot run on %d cores", ld.Name, ld.cores)
	}
	w := &window{lab: l, load: ld}
	l.returned.On(func(r response) { w.calls += count(len(l.Promise.Methods) > 0 && l.countsCall(r.op.Method)) })
	l.roundEnded.On(w.roundEnded)
	err := l.complete(ld.SizeFor(ld.cores), func() {
		run, core := ld.Begin(l.object, ld.cores, l.rand()), l.core()
		core.Work = func(cycles int) { l.machine.Work(sched.Running(), cycles*max(ld.dawdle, 1)) }
		w.warmUntil = l.work() + ld.budget/3
		l.together(len(run.Rounds), ld.budget, func(id int) {
			for !w.closed {
				l.roundEnded.Fire(round{sched.Running(), run.Rounds[id](core)})
			}
			if run.Finish != nil {
				run.Finish(id, core)
			}
		})
		if ld.audit {
			l.audited(run.Audit(l.object))
		}
	})
	if !ranOut(err) || w.measured < fewestRounds {
		must(err)
	}
	return w
}

// core gives a workload its modelled processor. A cycle of its work takes a nanosecond.
func (l *lab) core() workload.Core {
	guarded := sched.Made(new([guardedLines][model.LineBytes]byte), "")
	return workload.Core{
		Call: l.object,
		Work: func(cycles int) { l.machine.Work(sched.Running(), cycles) },
		Guarded: func() {
			for i := range guarded {
				sched.Step(sched.Store, unsafe.Pointer(&guarded[i]), 1)
			}
		},
	}
}

func (w *window) roundEnded(r round) {
	l := w.lab
	w.ended++
	switch {
	case w.closed:
	case l.measuring:
		w.measured++
		w.until = max(w.until, l.machine.Now(r.thread))
		if len(l.Promise.Methods) == 0 {
			w.calls += r.operations
		}
		if w.ended >= w.rounds {
			w.closed, l.measuring, l.halted = true, false, !w.audit
		}
	case w.ended >= w.rounds/3 || l.work() >= w.warmUntil:
		l.measuring, w.began = true, l.machine.Now(r.thread)
	}
}

func (w *window) perCall(count int) float64 { return ratio(count, w.calls) }
