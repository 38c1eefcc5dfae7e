package cost

import (
	"fmt"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// Quantity is what a [Measure] bounds.
type Quantity struct {
	unit string
	take func(*lab, load) amount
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
		func(l *lab) *ranking[failure.Site] { return &l.countAllocations().shared })
	// FailedSwaps are the read-modify-writes that change nothing.
	FailedSwaps = perCall("failed swaps per call", "made %d read-modify-writes that changed nothing", failedSwaps)
	// Words are those that calls read or write, plain ones too, and each time again.
	Words = perCall("words per call", "read or wrote %d words", wordsUsed)
	// BytesHeld are those that the object and the solution's package-level variables lead to in the end.
	BytesHeld = Quantity{"bytes", bytesHeld}
)

func perCall(unit, deed string, count func(*lab) *ranking[failure.Site]) Quantity {
	return Quantity{unit, func(l *lab, ld load) amount {
		sites := count(l)
		window := l.apply(ld)
		story := fmt.Sprintf("After warm-up, %d calls ", window.calls)
		if ld.cores > 1 {
			story += fmt.Sprintf("by %d threads ", ld.cores)
		}
		return amount{window.perCall(sites.total), sites.first, story + fmt.Sprintf(deed, sites.total) + ", most often at this line."}
	}}
}

func bytesHeld(l *lab, ld load) amount {
	window := l.apply(ld)
	bytes, largest := l.reachable()
	story := fmt.Sprintf("After %d rounds of calls, all that the object leads to was weighed.", window.ended)
	if largest != nil {
		story += fmt.Sprintf(" The largest part is `%s`, with %d bytes.", l.field(largest.Addr), largest.Size())
	}
	return amount{value: float64(bytes), story: story}
}

func failedSwaps(l *lab) *ranking[failure.Site] {
	var sites ranking[failure.Site]
	var tried unsafe.Pointer // by the latest step, which has not changed it so far
	var site failure.Site
	l.Accessed.On(func(a model.Access) {
		if a.Plain {
			return
		}
		if tried != nil {
			sites.add(site, 1)
		}
		tried = nil
		if _, word := a.Thread.Next(); a.Kind == sched.Update && !word.PerCore && l.counts(a.Thread) {
			tried, site = a.Addr, sched.Here()
		}
	})
	l.Changed.On(func(c model.Change) {
		if c.Addr == tried {
			tried = nil
		}
	})
	return &sites
}

// wordsUsed books words in batches, since finding the student's line is slow.
func wordsUsed(l *lab) *ranking[failure.Site] {
	const batch = 101 // a prime falls in with no loop
	var sites ranking[failure.Site]
	unbooked := 0
	l.Accessed.On(func(a model.Access) {
		if unbooked += wordsIn(a) * count(l.counts(a.Thread)); unbooked >= batch {
			sites.add(sched.Here(), unbooked)
			unbooked = 0
		}
	})
	return &sites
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
	q := perCall("of the calls", "included %d that "+deed, e.causers)
	return Quantity{q.unit, func(l *lab, ld load) amount {
		defer func() { e.heard = nil }()
		return q.take(l, ld)
	}}
}

// causers counts calls as they return, like the window, so that their share is at most 1.
func (e *Event) causers(l *lab) *ranking[failure.Site] {
	var sites ranking[failure.Site]
	caused := map[sched.ThreadID]failure.Site{} // first, in the current call
	e.heard = func() {
		if _, again := caused[sched.Running().ID]; !again {
			caused[sched.Running().ID] = sched.Here()
		}
	}
	l.returned.On(func(r response) {
		if site, ok := caused[r.thread.ID]; ok && l.countsCall(r.op.Method) {
			sites.add(site, 1)
		}
		delete(caused, r.thread.ID)
	})
	return &sites
}
