package same

import (
	"encoding/binary"
	. "sync"
	atom "sync/atomic"
	clock "time"

	"lockstep/grader/internal/rewrite/testdata/helper"
)

var (
	total        = early + late() // declared before what it needs
	early        = 1
	lateValue    = 2
	pairA, pairB = func() (int, string) { return total, "b" }()
	untouched    [2]struct{ n int }
	registered   = helper.Register("same")
	counter      = helper.NewCounter()
	boxed        = helper.Box(&Mutex{})
	byteOrder    = binary.BigEndian
	pause        = 2 * clock.Millisecond
	anonymous    = struct {
		Mutex
		hits atom.Int32
	}{}
	history  []string
	requests = make(chan chan int)

	_ Locker = (*Mutex)(nil)
	_ error  = nil
	_ uint64 = 1 << 63
	_        = note("blank")
)

func late() int { return lateValue }

func note(event string) bool { history = append(history, event); return true }

func init() { note("first init") }

func init() {
	note("second init")
	go func() {
		for served := 1; ; served++ {
			<-requests <- served
		}
	}()
}

func (Cases) PackageStateStartsAfresh() string {
	total++
	untouched[1].n++
	helper.Calls++
	anonymous.Lock()
	boxed.Value.Lock()
	note("case")
	reply := make(chan int)
	requests <- reply
	return list(total, pairA, pairB, untouched, registered, helper.Register("more"), helper.Calls, counter.Add(1),
		byteOrder.Uint16([]byte{1, 0}), pause, anonymous.hits.Add(1), history, <-reply)
}

func (Cases) PromotedThroughHiddenTypes() string {
	o := helper.NewOuter()
	o.Lock()
	defer o.Unlock()
	o.N++
	o.M = o.N + 1
	return list(o.N, o.Get())
}
