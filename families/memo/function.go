package memo

import (
	"fmt"
	"sync"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

// function is what one cache computes with. It runs under the scheduler and on real goroutines.
type function struct {
	called   sync.Map // keys
	finished chan struct{}
	once     sync.Once
}

func newFunction() *function {
	f := &function{finished: make(chan struct{})}
	if sched.Active() {
		sim.MadeOpaque(f.finished, "finished")
	}
	return f
}

// compute ends a run under the scheduler if it is called for a key again. Elsewhere it gives a wrong value.
func (f *function) compute(key int) int {
	_, again := f.called.LoadOrStore(key, nil)
	if !sched.Active() {
		if isSlow(key) {
			<-f.finished
		}
		if again {
			return valueOf(key) + 1
		}
		return valueOf(key)
	}
	milestone(key, "begins")
	if again {
		sched.Fail(failure.Consistency, fmt.Sprintf("compute(%d) is called a second time. Finding that a key is new and claiming it "+
			"must be one step, and the claim must outlast a caller that gives up.", key))
	}
	if isSlow(key) {
		sim.From(f.finished).Receive()
	}
	milestone(key, "returns")
	return valueOf(key)
}

func milestone(key int, event string) {
	if sched.Milestone(); sched.Tracing() {
		sched.Describe(fmt.Sprintf("compute(%d) %s", key, event))
	}
}

func (f *function) finish() {
	if !sched.Active() {
		f.once.Do(func() { close(f.finished) })
		return
	}
	sched.Milestone()
	sched.Describe("slow keys may return")
	f.once.Do(sim.To(f.finished).CloseNow)
}
