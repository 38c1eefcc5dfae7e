package kit

import (
	"fmt"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Order is the twin of the kit's Order.
type Order int

// The twins of the kit's orders.
const (
	Relaxed = Order(sched.Relaxed)
	Acquire = Order(sched.Acquiring)
	Release = Order(sched.Releasing)
	AcqRel  = Order(sched.AcqRel)
	SeqCst  = Order(sched.SeqCst)
)

var orderNames = [...]string{"Relaxed", "Acquire", "Release", "AcqRel", "SeqCst"}

func (o Order) checked() sched.Order {
	if o < Relaxed || o > SeqCst {
		sched.Fail(failure.Rule, fmt.Sprintf("%d is no kit.Order. Name one, such as kit.AcqRel.", o))
	}
	return sched.Order(o)
}

// Word is the twin of the kit's Word.
type Word struct{ value int }

func (w *Word) Load(order Order) int {
	if order == Release || order == AcqRel {
		sched.Fail(failure.Rule, "A Load cannot release. Its order must be Relaxed, Acquire or SeqCst.")
	}
	value := sched.LoadOrdered(&w.value, order.checked())
	if sched.Tracing() {
		sched.Describe("Load(" + orderNames[order] + ") → " + sched.Show(value))
	}
	sched.Ordered(sched.Load, sched.Order(order))
	return value
}

func (w *Word) Store(value int, order Order) {
	if order == Acquire || order == AcqRel {
		sched.Fail(failure.Rule, "A Store cannot acquire. Its order must be Relaxed, Release or SeqCst.")
	}
	sched.StoreOrdered(&w.value, value, order.checked())
	if sched.Tracing() {
		sched.Describe("Store(" + sched.Show(value) + ", " + orderNames[order] + ")")
	}
	sched.Ordered(sched.Store, sched.Order(order))
}

func (w *Word) Swap(value int, order Order) (old int) {
	old, _, _ = sched.UpdateOrdered(&w.value, order.checked(), func(int) (int, bool) { return value, true })
	updated("Swap", order, old, value)
	return old
}

func (w *Word) Add(delta int, order Order) (sum int) {
	_, sum, _ = sched.UpdateOrdered(&w.value, order.checked(), func(old int) (int, bool) { return old + delta, true })
	updated("Add", order, sum, delta)
	return sum
}

func (w *Word) CompareAndSwap(old, value int, order Order) (swapped bool) {
	_, _, swapped = sched.UpdateOrdered(&w.value, order.checked(), func(found int) (int, bool) { return value, found == old })
	updated("CompareAndSwap", order, swapped, old, value)
	return swapped
}

func updated[R any](method string, order Order, result R, arguments ...int) {
	if sched.Tracing() {
		var shown []string
		for _, argument := range arguments {
			shown = append(shown, sched.Show(argument))
		}
		sched.Describe(method + "(" + strings.Join(append(shown, orderNames[order]), ", ") + ") → " + sched.Show(result))
	}
	sched.Ordered(sched.Update, sched.Order(order))
}

func Fence(order Order) {
	if sched.Fence(order.checked()); sched.Tracing() {
		sched.Describe("Fence(" + orderNames[order] + ")")
	}
	sched.Ordered(sched.Idle, sched.Order(order))
}
