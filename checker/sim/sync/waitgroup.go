package sync

import (
	"sync/atomic"
	"unsafe"

	"lockstep/checker/sched"
)

// WaitGroup stands in for the standard WaitGroup.
type WaitGroup struct {
	_       [0]atomic.Int64
	count   int64
	rounds  uint32 // times that the count has come down to zero
	_       [3]byte
	awaited bool // in this round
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
		wg.rounds, wg.awaited = wg.rounds+1, false
	} else if wg.count == int64(delta) {
		wg.useRound(false)
	}
	w.Changed()
}

// useRound makes the Add that begins a round race with the first Wait that blocks in it, unless something
// orders the two. Go's race detector does the same.
func (wg *WaitGroup) useRound(write bool) {
	sched.Contend(unsafe.Pointer(&wg.awaited), write, "The Add that raises a WaitGroup from zero must come before its Wait, and after that of the last round.")
}

func (wg *WaitGroup) Wait() {
	w := step(sched.Load, wg)
	if wg.count > 0 {
		rounds := wg.rounds
		sched.Describe("Wait() waits")
		if !wg.awaited {
			wg.awaited = true
			wg.useRound(true)
		}
		sched.AwaitFor(sched.Others, func() bool { return wg.rounds != rounds })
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
