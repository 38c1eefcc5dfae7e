package sim

import (
	"slices"
	"unsafe"

	"lockstep/checker/sched"
)

// A real channel lends its address and its capacity, and a solution never uses it otherwise. All that
// happens to it happens in this side state, which works as the runtime's does: whoever comes
// second completes the operation of the one who waits.
type channel[T any] struct {
	capacity  int
	hidden    bool   // it has room for one value, yet looks unbuffered; see [TimerChannel]
	poll      func() // likewise
	cancels   bool   // see [DoneChannel]
	buffer    []T
	senders   []*Case[T]
	receivers []*Case[T]
	closed    bool
	used      bool // some value has been sent
	closing   sched.Stamp
	mirror    chan T // the real channel, in ordinary code

	// Each slot of the buffer has the stamp of its last user, which the next one takes over. So a
	// send comes before its receive, and the k-th receive before the (k+capacity)-th send.
	slots          []sched.Stamp
	sent, received int
}

// outside holds the state of the channels that are used outside any run.
var outside = map[unsafe.Pointer]any{}

func stateOf[T any](addr unsafe.Pointer, capacity int) *channel[T] {
	if !sched.Active() {
		if outside[addr] == nil {
			outside[addr] = &channel[T]{capacity: capacity}
		}
		return outside[addr].(*channel[T])
	}
	c := sched.State[channel[T]](sched.WordAt(addr, 0))
	c.capacity = max(c.capacity, capacity)
	if ordinary && c.mirror == nil {
		c.mirror = mirrorOf[T](addr)
	}
	return c
}

// TimerChannel makes the channel of a timer, which keeps a value for a late receiver, and yet always
// has a len and a cap of 0. Each receive first calls poll, within its step.
func TimerChannel[T any](name string, poll func()) chan T {
	ch := MadeOpaque(make(chan T), name)
	c := stateOf[T](address(ch), 1)
	c.hidden, c.poll = true, poll
	return ch
}

// DoneChannel makes the channel of a context that its owner must cancel.
func DoneChannel(name string) chan struct{} {
	ch := MadeOpaque(make(chan struct{}), name)
	if sched.InProgram() {
		stateOf[struct{}](address(ch), 0).cancels = true
	}
	return ch
}

// waiting drops the cases that have been overtaken by another of their select, and reports whether
// any are left.
func waiting[T any](queue *[]*Case[T]) bool {
	*queue = slices.DeleteFunc(*queue, func(c *Case[T]) bool { return c.selection.chosen != nil })
	return len(*queue) > 0
}

func (c *channel[T]) canSend() bool {
	return c.closed || len(c.buffer) < c.capacity || waiting(&c.receivers)
}

func (c *channel[T]) canReceive() bool {
	return c.closed || len(c.buffer) > 0 || waiting(&c.senders)
}

// send completes a send that can go ahead.
func (c *channel[T]) send(sender *Case[T]) {
	switch c.used = true; {
	case c.closed:
		sender.complete(false, sched.Stamp{})
	case c.capacity == 0:
		waiting(&c.receivers)
		handOver(sender, c.receivers[0])
	default:
		c.push(sender)
		if waiting(&c.receivers) {
			c.pop(c.receivers[0])
		}
	}
}

// receive completes a receive that can go ahead.
func (c *channel[T]) receive(receiver *Case[T]) {
	switch {
	case len(c.buffer) > 0:
		c.pop(receiver)
		if waiting(&c.senders) {
			c.push(c.senders[0])
		}
	case waiting(&c.senders):
		c.used = true
		handOver(c.senders[0], receiver)
	default:
		receiver.complete(false, c.closing)
	}
}

func handOver[T any](sender, receiver *Case[T]) {
	receiver.Value = sender.Value
	sender.complete(true, receiver.selection.before)
	receiver.complete(true, sender.selection.before)
}

func (c *channel[T]) push(sender *Case[T]) {
	c.buffer = append(c.buffer, sender.Value)
	c.useSlot(&c.sent, sender)
	if c.mirror != nil {
		c.mirrorPush(sender.Value)
	}
}

func (c *channel[T]) pop(receiver *Case[T]) {
	receiver.Value, c.buffer = c.buffer[0], c.buffer[1:]
	c.useSlot(&c.received, receiver)
	if c.mirror != nil {
		c.mirrorPop()
	}
}

func (c *channel[T]) useSlot(count *int, user *Case[T]) {
	i := *count % c.capacity
	*count++
	if i == len(c.slots) {
		c.slots = append(c.slots, sched.Stamp{})
	}
	user.complete(true, c.slots[i])
	c.slots[i] = user.selection.before
}

func (c *channel[T]) close() {
	c.closed = true
	c.closing.Release()
	if c.mirror != nil {
		close(c.mirror)
	}
	for waiting(&c.receivers) {
		c.receivers[0].complete(false, c.closing)
	}
	for waiting(&c.senders) {
		c.senders[0].complete(false, sched.Stamp{})
	}
}
