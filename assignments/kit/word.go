package kit

import "sync/atomic"

// Order says how a step on a [Word], or a [Fence], orders other memory. The orders are those of C11.
//
// In plain Go every order is sequentially consistent. Under the scheduler, each gives only what it promises.
type Order int

// The orders.
const (
	Relaxed Order = iota // atomic, and orders nothing else
	Acquire              // for a load: what follows it comes after the release that it reads from
	Release              // for a store: what precedes it comes before any acquire that reads it
	AcqRel               // both, for a read-modify-write or a fence
	SeqCst               // both, and all such steps have one order that every thread sees
)

// Word is an atomic int whose every step names its [Order]. The zero Word holds 0.
type Word struct{ value atomic.Int64 }

// Load returns the value. The order is Relaxed, Acquire or SeqCst.
func (w *Word) Load(order Order) int {
	if order == Release || order == AcqRel {
		panic("kit: a Load cannot release; its order must be Relaxed, Acquire or SeqCst")
	}
	return int(w.value.Load())
}

// Store sets the value. The order is Relaxed, Release or SeqCst.
func (w *Word) Store(value int, order Order) {
	if order == Acquire || order == AcqRel {
		panic("kit: a Store cannot acquire; its order must be Relaxed, Release or SeqCst")
	}
	w.value.Store(int64(value))
}

// Swap sets the value, and returns the old one.
func (w *Word) Swap(value int, _ Order) (old int) { return int(w.value.Swap(int64(value))) }

// Add adds delta, and returns the new value.
func (w *Word) Add(delta int, _ Order) (sum int) { return int(w.value.Add(int64(delta))) }

// CompareAndSwap sets the value if it is old, and reports whether it did. One that fails is only a
// load, so it releases nothing.
func (w *Word) CompareAndSwap(old, value int, _ Order) (swapped bool) {
	return w.value.CompareAndSwap(int64(old), int64(value))
}

// Fence orders the thread's own steps on words. After an Acquire fence, its earlier loads count as
// acquires. After a Release fence, its later stores release what preceded the fence. A SeqCst fence,
// a full one, is both, and also keeps the stores before it ahead of the loads after it.
func Fence(Order) {}
