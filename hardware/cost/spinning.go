package cost

import (
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// In a steady queue, threads come round in a fixed order. With as many slots as threads, each
// would meet the same slot every time and seem to own it. So some of the threads stay away.
const (
	spinningSize    = 16
	spinningThreads = 13
)

// A thread waits on a word once it has found it unchanged so many times in a row.
const looksInAWait = 4

// localSpinning judges [LocalSpinning].
func localSpinning(t *trial, w workload.Workload) verdict {
	l := t.newLab(model.Config{})
	waits := &waits{lab: l, makers: map[*heap.Object]sched.ThreadID{}}
	l.Allocated.On(func(a model.Allocation) { waits.makers[a.Object] = a.Thread.ID })
	l.Changed.On(waits.changed)
	l.Accessed.On(waits.accessed)
	l.roundEnded.On(func(r round) { waits.rounds = append(waits.rounds, waits.current.take(r.thread).waits) })
	ld := standardLoad(w, spinningThreads)
	ld.Size = func(int) int { return w.SizeFor(spinningSize) }
	ld.rounds /= 2
	window := l.apply(ld)
	rounds, example := waits.abroad()
	v := t.weigh(min(window.perCall(rounds), 1))
	whose := "that different threads wait on in turn"
	if example.madeByOther {
		whose = "that another thread allocated"
	}
	v.repeat = func() { localSpinning(t, w) }
	return v.because(example.site, "spins on another thread's memory", "%.0f%% of the calls wait on a word %s: `%s`, at this line. "+
		"Where memory belongs to one processor, each turn of that loop crosses the machine. Wait on a word that the thread "+
		"allocated, or has written in this call, or that New made for it alone, and have the releasing thread write there.",
		100*v.measured, whose, l.field(example.addr))
}

// waits finds the words that threads wait on, and whose they are.
type waits struct {
	lab     *lab
	makers  map[*heap.Object]sched.ThreadID // of the objects that New did not make
	words   perWord[awaited]
	current perThread[waiter]
	rounds  [][]wait // of those that count, the waits on words that may not be the thread's own
}

// awaited is what all threads have done to a word.
type awaited struct {
	changes int
	waiter  sched.ThreadID // the latest, or 0
	shared  bool           // there has been another
}

// waiter is what one thread has done in its current round.
type waiter struct {
	looks perWord[look]
	waits []wait
}

type look struct {
	written bool
	changes int // of the word, at the latest look
	times   int // in a row that it was unchanged
	site    failure.Site
}

type wait struct {
	addr        unsafe.Pointer
	site        failure.Site
	madeByOther bool
}

func (w *waits) changed(c model.Change) {
	word := w.words.at(c.Addr)
	if word.changes++; c.Thread.Call().Open {
		look := w.current.of(c.Thread).looks.at(c.Addr)
		look.written, look.changes = true, word.changes
	}
}

// accessed books a wait when it ends, since a word that never changes was not what held a loop up.
func (w *waits) accessed(a model.Access) {
	if a.Plain || !a.Thread.Call().Open {
		return
	}
	word, look := w.words.at(a.Addr), w.current.of(a.Thread).looks.at(a.Addr)
	if look.changes != word.changes {
		if look.times >= looksInAWait {
			w.waited(a.Thread, a.Addr, look)
		}
		look.changes, look.times = word.changes, 0
	}
	if look.times++; look.times == looksInAWait {
		look.site = sched.Here()
	}
	look.written = look.written || a.Kind == sched.Store
}

func (w *waits) waited(t *sched.Thread, addr unsafe.Pointer, look *look) {
	word := w.words.at(addr)
	word.shared, word.waiter = word.shared || word.waiter != 0 && word.waiter != t.ID, t.ID
	maker, madeInCall := w.makers[w.lab.machine.Heap.Find(addr)]
	if !look.written && maker != t.ID && w.lab.counts(t) {
		current := w.current.of(t)
		current.waits = append(current.waits, wait{addr, look.site, madeInCall})
	}
}

// abroad counts the rounds with a wait on a word that has turned out not to be the thread's own.
func (w *waits) abroad() (rounds int, example wait) {
	for _, round := range w.rounds {
		for _, wait := range round {
			if wait.madeByOther || w.words[wait.addr].shared {
				rounds, example = rounds+1, wait
				break
			}
		}
	}
	return rounds, example
}
