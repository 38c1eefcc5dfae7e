package models

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"lockstep/assignments/kit"
)

func together(bodies ...func()) {
	var group sync.WaitGroup
	for _, body := range bodies {
		group.Go(body)
	}
	group.Wait()
}

func storeBuffering(t *testing.T, fence kit.Order) {
	var x, y kit.Word
	var a, b int
	together(func() {
		x.Store(1, kit.Release)
		kit.Fence(fence)
		a = y.Load(kit.Acquire)
	}, func() {
		y.Store(1, kit.Release)
		kit.Fence(fence)
		b = x.Load(kit.Acquire)
	})
	if a+b == 0 {
		t.Fatal("each missed the other")
	}
}

func TestFullFences(t *testing.T)   { storeBuffering(t, kit.SeqCst) }
func TestLesserFences(t *testing.T) { storeBuffering(t, kit.AcqRel) }

func handOver(order kit.Order) (got int) {
	var ready kit.Word
	data := 0
	together(func() {
		data = 1
		ready.Store(1, order)
	}, func() {
		for ready.Load(kit.Acquire) == 0 {
		}
		got = data
	})
	return got
}

func TestReleased(t *testing.T)    { handOver(kit.Release) }
func TestNotReleased(t *testing.T) { handOver(kit.Relaxed) }

func TestOrderedByOtherMeans(t *testing.T) {
	var word kit.Word
	done := make(chan bool)
	go func() { word.Store(1, kit.Relaxed); done <- true }()
	if <-done; word.Load(kit.Relaxed) != 1 {
		t.Fatal("the channel did not carry the store")
	}
	go word.Store(2, kit.Relaxed)
	if time.Sleep(100 * time.Millisecond); word.Load(kit.Relaxed) != 2 {
		t.Fatal("the store never arrived")
	}
}

type node struct{ holders atomic.Int32 }

var forEver = kit.Alloc[node]()

func share(release func(*node)) {
	n := kit.Alloc[node]()
	n.holders.Store(2)
	together(func() { release(n) }, func() { release(n) })
}

func TestFreedByTheLast(t *testing.T) {
	forEver.holders.Add(1)
	share(func(n *node) {
		if n.holders.Add(-1) == 0 {
			kit.Free(n)
		}
	})
}

func TestFreedByTheFirst(t *testing.T) {
	share(func(n *node) {
		if n.holders.Add(-1) == 1 {
			kit.Free(n)
		}
	})
}

func TestFreedByBoth(t *testing.T) { share(kit.Free[node]) }

func TestFreedByNobody(t *testing.T) {
	share(func(*node) {})
	time.AfterFunc(time.Second, func() {})
}
