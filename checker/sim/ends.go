package sim

import (
	"strconv"
	"unsafe"

	"lockstep/checker/sched"
)

// end is a channel of either direction.
type end[T any] struct {
	addr     unsafe.Pointer // nil for a nil channel
	capacity int
}

func (e end[T]) state() *channel[T] { return stateOf[T](e.addr, e.capacity) }

// Len stands in for len, which is a step but orders no memory.
func (e end[T]) Len() int {
	if e.addr == nil {
		return 0
	}
	sched.Step(sched.Load, e.addr, 0)
	n := 0
	if c := e.state(); !c.hidden {
		n = len(c.buffer)
	}
	if sched.Tracing() {
		sched.Describe("len → " + strconv.Itoa(n))
	}
	return n
}

// Sender is the sending end of a channel.
type Sender[T any] struct{ end[T] }

// To returns the sending end of ch.
func To[T any](ch chan<- T) Sender[T] { return Sender[T]{end[T]{address(ch), cap(ch)}} }

// Case prepares a send, for a select.
func (s Sender[T]) Case(value T) *Case[T] { return &Case[T]{Value: value, end: s.end, sends: true} }

// Send stands in for the send statement.
func (s Sender[T]) Send(value T) { Select(s.Case(value)) }

// Close stands in for close.
func (s Sender[T]) Close() {
	if s.addr == nil {
		panic(runtimeError("close of nil channel"))
	}
	sched.Step(sched.Update, s.addr, 0)
	sched.Describe("close")
	s.CloseNow()
}

// CloseNow is Close as a part of the step that has just been taken.
func (s Sender[T]) CloseNow() {
	c := s.state()
	if c.closed {
		panic(runtimeError("close of closed channel"))
	}
	c.close()
	sched.WordAt(s.addr, 0).Changed()
}

// OfferNow sends value if that is possible at once, as a part of the step that has just been taken.
func (s Sender[T]) OfferNow(value T) {
	if c := s.Case(value); c.ready() {
		perform(c)
	}
}

// Receiver is the receiving end of a channel.
type Receiver[T any] struct{ end[T] }

// From returns the receiving end of ch.
func From[T any](ch <-chan T) Receiver[T] { return Receiver[T]{end[T]{address(ch), cap(ch)}} }

// Case prepares a receive, for a select.
func (r Receiver[T]) Case() *Case[T] { return &Case[T]{end: r.end} }

// Receive stands in for the receive operator.
func (r Receiver[T]) Receive() T {
	value, _ := r.ReceiveOK()
	return value
}

// ReceiveOK is Receive in its form with two results.
func (r Receiver[T]) ReceiveOK() (value T, ok bool) {
	c := r.Case()
	Select(c)
	return c.Value, c.OK
}

// All stands in for range.
func (r Receiver[T]) All(yield func(T) bool) {
	for {
		if value, ok := r.ReceiveOK(); !ok || !yield(value) {
			return
		}
	}
}

// Buffered is Len without a step, so it may be used in [sched.Await].
func (r Receiver[T]) Buffered() int { return len(r.state().buffer) }

// DropNow discards the oldest buffered value, if there is one, as a part of the step that has just
// been taken.
func (r Receiver[T]) DropNow() (dropped bool) {
	if r.Buffered() == 0 {
		return false
	}
	perform(r.Case())
	return true
}

// runtimeError is a panic that the runtime would have raised.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}
