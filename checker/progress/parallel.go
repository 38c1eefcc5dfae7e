package progress

import (
	"errors"
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/internal/report"
)

// judgeParallel looks for one pair of updates in which the second ends while the first is frozen
// as it makes its change. The pairs are fixed, so a replay simply tries them all again.
func (t *trial) judgeParallel() (*report.Finding, error) {
	if t.Subject.Pairs == nil {
		return nil, errors.New("the family has no pairs of updates for the promise \"parallel\"")
	}
	var example *attack
	for i, pair := range t.Subject.Pairs() {
		dice := sched.UniformDice(uint32(i))
		for _, change := range t.changes(pair, dice) {
			blocked := t.blockedAround(pair, dice, change)
			if blocked == nil {
				return nil, nil
			}
			if example == nil {
				example = blocked
			}
		}
	}
	if example == nil {
		return &report.Finding{
			Kind: t.kind, Title: "not parallel",
			Message: "No update writes to the object itself, so all of them wait for whatever does it for them.",
		}, nil
	}
	return t.explain(*example), nil
}

// blockedAround freezes the first update on either side of a write. It returns the attack under
// which the second cannot end, if there is one. Taking or giving up a lock is a write too, but
// one that the second update gets past on one side only.
func (t *trial) blockedAround(pair checker.Scenario, dice uint32, w write) *attack {
	moments := []int{w.steps}
	if w.atomic {
		moments = append(moments, w.steps-1)
	}
	for _, steps := range moments {
		a := attack{manner: manner{tactic: solo}, Plan: checker.Plan{Scenario: pair.Clone(), Dice: dice}}
		a.After, a.Threads[0], a.Threads[1] = nil, a.Threads[1], a.Threads[0]
		a.Turns = []search.Turn{{Thread: w.thread + 1, Until: sched.Position{Step: steps}}}
		worst := t.worst
		if t.rerun(&a, t.promise.Bound, nil).broken() {
			t.worst = worst
			return &a
		}
	}
	return nil
}

// write is one write of the first update to memory that was there before it.
type write struct {
	thread       sched.ThreadID
	addr         unsafe.Pointer
	size         uintptr
	steps        int // that the update had taken, this one included if it is atomic
	atomic       bool
	observed     bool // the calls that observe the update read it
	observedOnly bool // and they do not write it, as they would a lock or a statistic
}

// changes runs the first update of a pair alone, and gives the writes that may be its change.
func (t *trial) changes(pair checker.Scenario, dice uint32) []write {
	pair.Threads = pair.Threads[:1]
	watcher := &writeWatcher{}
	director := search.Director{Strategy: &search.Replay{}, Hold: prefixHold, Patience: checker.FullPatience}
	t.Play(&pair, sched.Options{Picker: &director, Observer: watcher, Dice: dice})

	writes := slices.DeleteFunc(watcher.writes, func(w write) bool { return !w.observed })
	if slices.ContainsFunc(writes, func(w write) bool { return w.observedOnly }) {
		return slices.DeleteFunc(writes, func(w write) bool { return !w.observedOnly })
	}
	return writes
}

type writeWatcher struct {
	sched.Unconcerned
	own       heap.Map // what the update has allocated
	writes    []write
	observing bool // the update has returned
}

func (ww *writeWatcher) Allocated(t *sched.Thread, a sched.Allocation) {
	if t.Role == sched.Worker {
		ww.own.Add(a)
	}
}

func (ww *writeWatcher) Returned(t *sched.Thread) {
	ww.observing = ww.observing || t.Role == sched.Worker
}

func (ww *writeWatcher) Stepped(t *sched.Thread) {
	if kind, w := t.Next(); w != nil && ww.observing {
		ww.observe(w.Addr(), max(w.Size(), 1), kind.Writes())
	}
}

func (ww *writeWatcher) Changed(t *sched.Thread, w *sched.Word) {
	if kind, _ := t.Next(); kind != sched.Lock && kind != sched.Unlock {
		ww.record(t, write{addr: w.Addr(), size: max(w.Size(), 1), atomic: true})
	}
}

func (ww *writeWatcher) Accessed(t *sched.Thread, addr unsafe.Pointer, size uintptr, writes bool) {
	if ww.observing {
		ww.observe(addr, size, writes)
	} else if writes {
		ww.record(t, write{addr: addr, size: size})
	}
}

func (ww *writeWatcher) record(t *sched.Thread, w write) {
	if t.Role == sched.Worker && ww.own.Find(w.addr) == nil {
		w.thread, w.steps, w.observedOnly = t.ID, t.Position().Step, true
		ww.writes = append(ww.writes, w)
	}
}

func (ww *writeWatcher) observe(addr unsafe.Pointer, size uintptr, writes bool) {
	for i := range ww.writes {
		if w := &ww.writes[i]; uintptr(addr) < uintptr(w.addr)+w.size && uintptr(w.addr) < uintptr(addr)+size {
			w.observed, w.observedOnly = true, w.observedOnly && !writes
		}
	}
}
