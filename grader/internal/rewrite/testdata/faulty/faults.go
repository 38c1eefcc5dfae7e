package faulty

import (
	"log"
	"sync"
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

func (Cases) NilAfterHoistedCalls() {
	var n *node
	_ = []int{
		newNode().key,
		n.key, // want: panic runtime error: invalid memory address
		newNode().
			value(),
	}
}

func (Cases) LineAfterSelect() {
	c := make(chan int, 1)
	select {
	default:
	case c <- newNode().
		key:
	}
	close(c)
	close(c) // want: panic close of closed channel
}

func (Cases) PanicInGoroutine() {
	go func() {
		panic("boom") // want: panic boom
	}()
	select {}
}

func (Cases) FatalErrorsCannotBeRecovered() {
	defer func() { recover() }()
	new(sync.Mutex).Unlock() // want: panic sync: unlock of unlocked mutex
}

func (Cases) LogFatal() {
	defer func() { recover() }()
	log.Fatalf("no %d", 1) // want: panic log.Fatal: no 1
}

func (Cases) EmptyLoop() {
	for { // want: endless
	}
}

func (Cases) GotoLoop() {
again:
	goto again // want: endless
}

func (Cases) RecoverCannotKeepARunAlive() {
	for { // want: endless
		func() {
			defer func() { recover() }()
			time.Sleep(1)
		}()
	}
}

func (Cases) NilChannel() {
	time.NewTicker(time.Second)
	<-(chan int)(nil) // want: deadlock
}

func (Cases) WaitingWriterBlocksReaders() {
	var rw sync.RWMutex
	against(func(*node) { rw.Lock(); rw.Unlock() }, func(*node) {
		rw.RLock()
		rw.RLock() // want: deadlock
		rw.RUnlock()
		rw.RUnlock()
	})
}

func (Cases) LostSignal() {
	cond := sync.NewCond(new(sync.Mutex))
	against(func(*node) { cond.Signal() }, func(*node) {
		cond.L.Lock()
		cond.Wait() // want: deadlock
	})
}

func (Cases) RegisterOrdersNothing() {
	var ready kit.AtomicSRSW[bool]
	against(func(n *node) { n.key = 1; ready.Write(true) }, func(n *node) {
		if ready.Read() {
			_ = n.key // want: race
		}
	})
}

func (Cases) RegisterWithPointers() {
	new(kit.AtomicMRSW[struct{ s []int }]).Read() // want: rule A kit.AtomicMRSW cannot hold
}

func (Cases) SecondTypeInAValue() {
	var value atomic.Value
	value.Store(1)
	value.Store("one") // want: panic sync/atomic: store of inconsistently typed value into Value
}

func (Cases) RecoversFromASecondType() {
	var value atomic.Value
	defer func() {
		_ = recover() // want: rule This recovers from giving an atomic.Value a second type
	}()
	value.Store(1)
	value.Store("one")
}
