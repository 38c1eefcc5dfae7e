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
func localSpinning(t *trial, w workload.Workload) (verdict, error) {
	l := t.newLab(model.Config{})
	waits := watch(l, &waits{lab: l, makers: map[*heap.Object]sched.ThreadID{}, words: map[unsafe.Pointer]*awaited{}})
	ld := standardLoad(w, spinningThreads)
	ld.Size = func(int) int { return w.SizeFor(spinningSize) }
	ld.rounds /= 2
	window, err := l.apply(ld)
	if err != nil {
		return verdict{}, err
	}
	rounds, example := waits.abroad()
	v := t.weigh(min(window.perCall(rounds), 1))
	if !v.over() {
		return v, nil
	}
	whose := "that different threads wait on in turn"
	if example.madeByOther {
		whose = "that another thread allocated"
	}
	v = shownBy(v, func() (verdict, error) { return localSpinning(t, w) })
	return v.because(example.site, "spins on another thread's memory", "%.0f%% of the calls wait on a word %s: `%s`, at this line. "+
		"Where memory belongs to one processor, each turn of that loop crosses the machine. Wait on a word that the thread "+
		"allocated, or has written in this call, or that New made for it alone, and have the releasing thread write there.",
		100*v.measured, whose, l.machine.Heap.Field(example.addr)), nil
}

// waits finds the words that threads wait on, and whose they are.
type waits struct {
	blind
	lab     *lab
	makers  map[*heap.Object]sched.ThreadID // of the objects that New did not make
	words   map[unsafe.Pointer]*awaited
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
	looks map[unsafe.Pointer]*look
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

func (w *waits) Allocated(t *sched.Thread, o *heap.Object) { w.makers[o] = t.ID }

func (w *waits) Changed(t *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	w.word(addr).changes++
	if t.Call().Open {
		look := w.look(t, addr)
		look.written, look.changes = true, w.word(addr).changes
	}
}

// Accessed books a wait when it ends, since a word that never changes was not what held a loop up.
func (w *waits) Accessed(a model.Access) {
	if a.Plain || !a.Thread.Call().Open {
		return
	}
	word, look := w.word(a.Addr), w.look(a.Thread, a.Addr)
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
	word := w.word(addr)
	word.shared, word.waiter = word.shared || word.waiter != 0 && word.waiter != t.ID, t.ID
	maker, madeInCall := w.makers[w.lab.machine.Heap.Find(addr)]
	if !look.written && maker != t.ID && w.lab.counts(t) {
		current := w.current.of(t)
		current.waits = append(current.waits, wait{addr, look.site, madeInCall})
	}
}

func (w *waits) roundEnded(t *sched.Thread, _ int) {
	current := w.current.of(t)
	w.rounds = append(w.rounds, current.waits)
	*current = waiter{}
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

func (w *waits) word(addr unsafe.Pointer) *awaited { return entry(w.words, addr) }

func (w *waits) look(t *sched.Thread, addr unsafe.Pointer) *look {
	current := w.current.of(t)
	if current.looks == nil {
		current.looks = map[unsafe.Pointer]*look{}
	}
	return entry(current.looks, addr)
}
