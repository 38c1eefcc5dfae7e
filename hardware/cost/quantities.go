package cost

import (
	"fmt"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// Quantity is what a [Measure] bounds.
type Quantity struct {
	unit string
	take func(*lab, load) (amount, error)
}

// amount is a quantity in one run, with a sentence that tells how it came about.
type amount struct {
	value float64
	site  failure.Site
	story string
}

var (
	// Allocations are the new objects that become part of the shared one.
	Allocations = perCall("allocations per call", "made %d new objects that became part of the shared one",
		func(l *lab) *ranking[failure.Site] { return &watch(l, newAllocations(l)).shared })
	// FailedSwaps are the read-modify-writes that change nothing.
	FailedSwaps = perCall("failed swaps per call", "made %d read-modify-writes that changed nothing",
		func(l *lab) *ranking[failure.Site] { return &watch(l, &failedSwaps{lab: l}).sites })
	// Words are those that calls read or write, plain ones too, and each time again.
	Words = perCall("words per call", "read or wrote %d words",
		func(l *lab) *ranking[failure.Site] { return &watch(l, &wordsUsed{lab: l}).sites })
	// BytesHeld are those that the object and the solution's package-level variables lead to in the end.
	BytesHeld = Quantity{"bytes", bytesHeld}
)

func perCall(unit, deed string, count func(*lab) *ranking[failure.Site]) Quantity {
	return Quantity{unit, func(l *lab, ld load) (amount, error) {
		sites := count(l)
		window, err := l.apply(ld)
		if err != nil {
			return amount{}, err
		}
		story := fmt.Sprintf("After warm-up, %d calls ", window.calls)
		if ld.cores > 1 {
			story += fmt.Sprintf("by %d threads ", ld.cores)
		}
		return amount{window.perCall(sites.total), sites.first, story + fmt.Sprintf(deed, sites.total) + ", most often at this line."}, nil
	}}
}

func bytesHeld(l *lab, ld load) (amount, error) {
	window, err := l.apply(ld)
	if err != nil {
		return amount{}, err
	}
	bytes, largest := l.reachable()
	story := fmt.Sprintf("After %d rounds of calls, all that the object leads to was weighed.", window.ended)
	if largest != nil {
		story += fmt.Sprintf(" The largest part is `%s`, with %d bytes.", l.machine.Heap.Field(largest.Addr), largest.Size())
	}
	return amount{value: float64(bytes), story: story}, nil
}

type failedSwaps struct {
	blind
	lab   *lab
	sites ranking[failure.Site]
	tried unsafe.Pointer // by the latest step, which has not changed it so far
	site  failure.Site
}

func (f *failedSwaps) Accessed(a model.Access) {
	if a.Plain {
		return
	}
	if f.tried != nil {
		f.sites.add(f.site, 1)
	}
	f.tried = nil
	if _, word := a.Thread.Next(); a.Kind == sched.Update && !word.PerCore && f.lab.counts(a.Thread) {
		f.tried, f.site = a.Addr, sched.Here()
	}
}

func (f *failedSwaps) Changed(_ *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	if addr == f.tried {
		f.tried = nil
	}
}

// wordsUsed books words in batches, since finding the student's line is slow.
type wordsUsed struct {
	blind
	lab      *lab
	sites    ranking[failure.Site]
	unbooked int
}

func (w *wordsUsed) Accessed(a model.Access) {
	const wordBytes, batch = 8, 101 // a prime falls in with no loop
	if !w.lab.counts(a.Thread) {
		return
	}
	if w.unbooked += max(int(a.Size)/wordBytes, 1); w.unbooked >= batch {
		w.sites.add(sched.Here(), w.unbooked)
		w.unbooked = 0
	}
}

// Event is something that a family's own code sees, such as a call of a function that it has handed
// to the solution.
type Event struct{ heard func() }

// Occur reports that the running thread has caused the event. It does nothing unless that is being measured.
func (e *Event) Occur() {
	if e.heard != nil {
		e.heard()
	}
}

// Calls is the share of the calls that cause the event. The deed says what those did, as in "ran a callback".
func (e *Event) Calls(deed string) Quantity {
	q := perCall("of the calls", "included %d that "+deed, func(l *lab) *ranking[failure.Site] {
		c := watch(l, &causers{lab: l})
		e.heard = c.hear
		return &c.sites
	})
	return Quantity{q.unit, func(l *lab, ld load) (amount, error) {
		defer func() { e.heard = nil }()
		return q.take(l, ld)
	}}
}

// causers counts calls as they return, like the window, so that their share is at most 1.
type causers struct {
	blind
	lab    *lab
	sites  ranking[failure.Site]
	caused perThread[*failure.Site] // first, in the current call
}

func (c *causers) hear() {
	if site := c.caused.of(sched.Running()); *site == nil {
		*site = new(sched.Here())
	}
}

func (c *causers) returned(t *sched.Thread, op history.Op, _ history.Result) {
	site := c.caused.of(t)
	if *site != nil && c.lab.countsCall(op.Method) {
		c.sites.add(**site, 1)
	}
	*site = nil
}
