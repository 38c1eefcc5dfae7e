package stress

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"lockstep/checker"
	"lockstep/checker/history"
)

// tick is how often a run is looked at. A hang is counted in ticks that were seen, so time in which the
// whole process was off the processor does not count.
const tick = 4 * time.Millisecond

// run is one pass through a scenario, on a new object.
type run struct {
	target  *checker.Target
	size    int
	before  *script
	threads []*script
	after   *script

	clock   clock
	arrived clock // counts the threads at the starting line
	crash   atomic.Pointer[crash]
	done    chan struct{} // closed at the end, or at the first panic

	overdue clock        // not 0 once a long run should end
	resting atomic.Int64 // threads that have finished, or would quit
}

// script is the calls of one goroutine, which alone writes them.
type script struct {
	ops   []history.Op
	calls []history.Call // with room for all of ops
	// stamps counts the starts and ends written so far. No other thread of the run reads it, so
	// it orders nothing between them.
	stamps atomic.Int64
}

func newScript(ops []history.Op) *script {
	return &script{ops: ops, calls: make([]history.Call, len(ops))}
}

// start begins a run in the background, since any part of it may hang.
func start(target *checker.Target, scenario checker.Scenario) *run {
	r := &run{
		target: target, size: scenario.Size, done: make(chan struct{}),
		before: newScript(scenario.Before), after: newScript(scenario.After),
	}
	for _, ops := range scenario.Threads {
		r.threads = append(r.threads, newScript(ops))
	}
	go r.play()
	return r
}

func (r *run) play() {
	made := false
	defer r.catch(nil, &made)
	object := r.target.New(r.size)
	made = true
	if !r.call(object, r.before, 0) {
		return
	}
	// Threads that yield between calls mix even on one core; those that do not collide on several.
	yieldPercent := 30 * rand.IntN(3)
	var threads sync.WaitGroup
	for _, s := range r.threads {
		threads.Go(func() {
			r.startTogether()
			r.call(object, s, yieldPercent)
			r.resting.Add(1)
		})
	}
	threads.Wait()
	if r.crash.Load() == nil && (r.overdue.now() > 0 || r.call(object, r.after, 0)) {
		close(r.done)
	}
}

// startTogether spins for a moment, since waking a goroutine takes longer than a whole script.
func (r *run) startTogether() {
	const spins = 50
	r.arrived.advance()
	for turn := 1; r.arrived.now() < len(r.threads); turn++ {
		if turn%spins == 0 {
			runtime.Gosched()
		}
	}
}

// call makes the calls of a script, and reports whether none of them panicked.
func (r *run) call(object checker.Instance, s *script, yieldPercent int) (ok bool) {
	defer r.catch(s, &ok)
	made, spec := 0, r.target.Spec
	for _, op := range s.ops {
		if made > 0 && spec.GaveUp(&s.calls[made-1]) && spec.Methods[op.Method].Releases {
			continue
		}
		if r.overdue.now() > 0 && !spec.Methods[op.Method].Releases && slices.Contains(r.threads, s) && r.quitTogether() {
			return true
		}
		if rand.IntN(100) < yieldPercent {
			runtime.Gosched()
		}
		c := &s.calls[made]
		made++
		c.Op, c.Start = op, r.clock.advance()
		s.stamps.Add(1)
		if spec.Methods[op.Method].Timed {
			began := time.Now()
			c.Result, c.Waited = object(c.Op), time.Since(began)
		} else {
			c.Result = object(c.Op)
		}
		c.End = r.clock.advance()
		s.stamps.Add(1)
	}
	return true
}

// catch ends the run at its first panic. The script is nil in the constructor.
func (r *run) catch(s *script, returned *bool) {
	value := recover()
	if value == nil && *returned {
		return
	} else if value == nil {
		value = "runtime.Goexit"
	}
	c := newCrash(value)
	if s != nil {
		c.start = s.calls[s.stamps.Load()/2].Start
	}
	if r.crash.CompareAndSwap(nil, c) {
		close(r.done)
	}
}

// wait reports whether the run came to an end, which includes a race, and waiting where it has to.
func (r *run) wait(ticks <-chan time.Time, idleTicks int) bool {
	for last, idle := -1, 0; idle < idleTicks; {
		select {
		case <-r.done:
			return true
		case <-ticks:
		}
		if raced() {
			return true
		}
		if now := r.clock.now(); now != last {
			last, idle = now, 0
		} else if idle++; idle&(idle-1) == 0 && r.rightlyBlocked() { // less and less often
			return true
		}
	}
	return false
}

// rightlyBlocked reports whether all that is left of the run is calls that have to wait.
func (r *run) rightlyBlocked() bool {
	now := r.clock.now()
	h := r.history()
	if !slices.ContainsFunc(h.Calls, history.Call.Pending) {
		return false
	}
	betweenCalls := func(s *script) bool { n := int(s.stamps.Load()); return n%2 == 0 && n < 2*len(s.calls) }
	if r.before.stamps.Load()%2 == 0 && slices.ContainsFunc(r.threads, betweenCalls) {
		return false
	}
	return r.target.MayWait(h) == history.Holds && r.clock.now() == now
}

// history returns the calls up to this moment, even while threads are still running.
func (r *run) history() history.History {
	now, h := r.clock.now(), history.History{Size: r.size}
	for _, s := range slices.Concat([]*script{r.before}, r.threads, []*script{r.after}) {
		stamps := int(s.stamps.Load())
		for i := 0; 2*i < stamps && s.calls[i].Start <= now; i++ {
			c := history.Call{Op: s.calls[i].Op, Start: s.calls[i].Start, End: history.Never}
			if 2*i+1 < stamps && s.calls[i].End <= now {
				c = s.calls[i]
			}
			h.Calls = append(h.Calls, c)
		}
	}
	return h
}
