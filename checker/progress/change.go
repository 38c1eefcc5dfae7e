package progress

import (
	"reflect"
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/heap"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// write is one write of a pair's first update to memory that was there before it.
type write struct {
	thread       sched.ThreadID
	addr         unsafe.Pointer
	size         uintptr
	steps        int // that the update had taken, this one included if it is atomic
	atomic       bool
	opaque       bool // it cannot be undone, like a change to a map
	observed     bool // the calls that observe the update read it
	observedOnly bool // and they do not write it, as they would a lock or a statistic
}

// provenChange finds the writes that make the first update's change: those without which the
// observing calls return something else or, failing that, panic. Without a write to a lock they
// only hang, and without one to a statistic they notice nothing. It gives one change or none.
func (t *trial) provenChange(pair checker.Scenario, dice uint32) [][]write {
	writes, _ := t.alone(pair, dice, keepAll)
	want := slices.Clone(t.runner.History().Calls)
	var altering, crashing []write
	for i, w := range writes {
		switch {
		case !w.observed:
		case w.opaque:
			altering = append(altering, w)
		default:
			if _, outcome := t.alone(pair, dice, i); differ(t.runner.History().Calls, want) {
				altering = append(altering, w)
			} else if outcome == sched.Faulted {
				crashing = append(crashing, w)
			}
		}
	}
	for _, change := range [][]write{altering, crashing} {
		if len(change) > 0 {
			return [][]write{change}
		}
	}
	return nil
}

// differ reports whether some call has returned in both runs, with different results.
func differ(got, want []history.Call) bool {
	for i := range min(len(got), len(want)) {
		if !got[i].Pending() && !want[i].Pending() && got[i].Result != want[i].Result {
			return true
		}
	}
	return false
}

// possibleChanges gives each write that may be the first update's change.
func (t *trial) possibleChanges(pair checker.Scenario, dice uint32) [][]write {
	writes, _ := t.alone(pair, dice, keepAll)
	writes = slices.DeleteFunc(writes, func(w write) bool { return !w.observed })
	if slices.ContainsFunc(writes, func(w write) bool { return w.observedOnly }) {
		writes = slices.DeleteFunc(writes, func(w write) bool { return !w.observedOnly })
	}
	return slices.Collect(slices.Chunk(writes, 1))
}

const keepAll = -1

// alone runs a pair without its second update. It gives the writes of the first, or undoes one of
// them when that returns.
func (t *trial) alone(pair checker.Scenario, dice uint32, undo int) ([]write, sched.Outcome) {
	pair.Threads = pair.Threads[:1]
	director := undoDirector{Director: search.Director{Strategy: &search.Replay{}, Hold: prefixHold, Limit: checker.StuckLimit}}
	watcher := &writeWatcher{}
	watcher.updated = func() {
		if undo != keepAll && undo < len(watcher.writes) {
			watcher.undo(watcher.writes[undo])
			watcher.writes = nil // or each step of a call that now hangs would look through them all
			director.Limit, director.undone = search.Limit{}.Plus(int(t.Promise.Bound)), true
		}
	}
	outcome := t.runner.Play(&pair, sched.Options{Picker: &director, Observer: watcher, Dice: dice})
	return watcher.writes, outcome
}

// undoDirector ends a run early if the write that was undone has left a lock taken. A lock made of
// atomics gives hundreds of such runs.
type undoDirector struct {
	search.Director
	undone bool
}

func (d *undoDirector) Pick(r *sched.Run) sched.ThreadID {
	const hung = 1000 // looks at one word
	if enabled := r.Enabled(); d.undone && len(enabled) == 1 && r.Thread(enabled[0]).Repeats() > hung {
		return sched.Stop
	}
	return d.Director.Pick(r)
}

type writeWatcher struct {
	sched.Unconcerned
	old, own  heap.Map         // what was allocated before the update, and by it
	copies    []unsafe.Pointer // of the old objects as the update found them, by index
	writes    []write
	observing bool // the update has returned
	updated   func()
}

func (ww *writeWatcher) Allocated(t *sched.Thread, a sched.Allocation) {
	switch {
	case t.Role == sched.Worker:
		ww.own.Add(a)
	case ww.copies == nil && a.Type != nil:
		ww.old.Add(a)
	}
}

func (ww *writeWatcher) Spawned(_, child *sched.Thread) {
	if child.Role != sched.Worker {
		return
	}
	for _, o := range ww.old.Objects() {
		// A copy has the object's type, so that the collector keeps what it points to.
		original := reflect.SliceAt(o.Type, o.Addr, o.Count)
		ww.copies = append(ww.copies, reflect.AppendSlice(reflect.Zero(original.Type()), original).UnsafePointer())
	}
}

func (ww *writeWatcher) undo(w write) {
	o := ww.old.Find(w.addr)
	before := unsafe.Add(ww.copies[o.Index], o.Offset(w.addr))
	copy(unsafe.Slice((*byte)(w.addr), w.size), unsafe.Slice((*byte)(before), w.size))
}

func (ww *writeWatcher) Returned(t *sched.Thread) {
	if t.Role == sched.Worker {
		ww.observing = true
		ww.updated()
	}
}

func (ww *writeWatcher) Stepped(t *sched.Thread) {
	if kind, w := t.Next(); w != nil && ww.observing {
		ww.observe(w.Addr(), max(w.Size(), 1), kind.Writes())
	}
}

// Changed leaves out locks, and objects such as conditions and pools, whose words have no size.
func (ww *writeWatcher) Changed(t *sched.Thread, w *sched.Word) {
	if kind, _ := t.Next(); kind != sched.Lock && kind != sched.Unlock && w.Size() > 0 {
		ww.record(t, write{addr: w.Addr(), size: w.Size(), atomic: true})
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
		o := ww.old.Find(w.addr)
		w.opaque = w.size == 1 || o == nil || o.Offset(w.addr)+w.size > o.Size() // see [sched.Opaque]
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
