package sync

import (
	"sync/atomic"

	"lockstep/checker/sched"
)

// WaitGroup stands in for the standard WaitGroup.
type WaitGroup struct {
	_      [0]atomic.Int64
	count  int64
	rounds uint64 // times that the count has come down to zero
}

func (wg *WaitGroup) Add(delta int) {
	w := step(sched.Update, wg)
	if sched.Tracing() {
		sched.Describe("Add(" + sched.Show(delta) + ")")
	}
	wg.add(w, delta)
}

func (wg *WaitGroup) Done() {
	w := step(sched.Update, wg)
	sched.Describe("Done()")
	wg.add(w, -1)
}

func (wg *WaitGroup) add(w *sched.Word, delta int) {
	if delta == 0 {
		return
	}
	if delta < 0 {
		sched.State[sched.Stamp](w).Release()
	}
	wg.count += int64(delta)
	if wg.count < 0 {
		panic("sync: negative WaitGroup counter")
	}
	if wg.count == 0 {
		wg.rounds++
	}
	w.Changed()
}

func (wg *WaitGroup) Wait() {
	w := step(sched.Load, wg)
	if wg.count > 0 {
		rounds := wg.rounds
		sched.Describe("Wait() waits")
		sched.Await(func() bool { return wg.rounds != rounds })
		if wg.count > 0 {
			panic("sync: WaitGroup is reused before previous Wait has returned")
		}
	}
	sched.Describe("Wait()")
	sched.State[sched.Stamp](w).Acquire()
}

func (wg *WaitGroup) Go(f func()) {
	wg.Add(1)
	sched.Go(sched.Goroutine, func() {
		f()
		wg.Done()
	})
}
