package sim

import (
	"slices"
	"unsafe"

	"lockstep/checker/sched"
)

// Case is one send or receive. A plain channel operation is a select with one case.
type Case[T any] struct {
	Value T    // to be sent, or received
	OK    bool // false if the channel was closed

	end       end[T]
	sends     bool
	selection *selection
}

// AnyCase is a [Case] on a channel of any type.
type AnyCase interface {
	addr() unsafe.Pointer
	ready() bool
	perform(s *selection)
	wait(s *selection)
	finish()
	waitsFor() sched.Wait
	describe(done bool) string
}

// selection is one execution of a select.
type selection struct {
	chosen AnyCase
	before sched.Stamp // all that its thread had done when it began
	after  sched.Stamp // what the chosen case orders its thread after
}

// Select blocks until one of the cases is done, and returns its index.
func Select(cases ...AnyCase) int {
	i := attempt(cases)
	if i < 0 {
		s := newSelection()
		for _, c := range cases {
			c.wait(s)
		}
		if sched.Tracing() && len(cases) == 1 {
			sched.Describe(cases[0].describe(false))
		} else {
			sched.Describe("select waits")
		}
		sched.AwaitFor(waitOf(cases), func() bool { return s.chosen != nil })
		i = slices.Index(cases, s.chosen)
	}
	return finish(cases, i)
}

// waitOf says what a select waits for. A case on a nil channel is as good as none.
func waitOf(cases []AnyCase) sched.Wait {
	if !sched.InProgram() {
		return sched.Work
	}
	var all, sends int
	wait := sched.Work
	for _, c := range cases {
		if c.addr() == nil && len(cases) > 1 {
			continue
		}
		if wait = c.waitsFor(); wait == sched.Work {
			return wait
		} else if all++; wait == sched.Turn {
			sends++
		}
	}
	switch {
	case all <= 1 || sends == all:
		return wait
	case sends > 0:
		return sched.Offer
	}
	return sched.Work
}

// TrySelect is Select with a default, for which it returns -1.
func TrySelect(cases ...AnyCase) int {
	if i := attempt(cases); i >= 0 {
		return finish(cases, i)
	}
	sched.Describe("select → default")
	return -1
}

// attempt takes the step, which counts as one on the first channel, and performs a case that is
// ready. It returns -1 if none is.
func attempt(cases []AnyCase) int {
	var first unsafe.Pointer
	for _, c := range slices.Backward(cases) {
		if c.addr() != nil {
			first = c.addr()
		}
	}
	sched.Step(sched.Update, first, 0)
	ready := make([]int, 0, 8)
	for i, c := range cases {
		if c.ready() {
			ready = append(ready, i)
		}
	}
	if len(ready) == 0 {
		return -1
	}
	chosen := ready[0]
	if len(ready) > 1 {
		chosen = ready[sched.Draw(uint64(len(ready)))]
	}
	perform(cases[chosen])
	return chosen
}

func perform(c AnyCase) { c.perform(newSelection()) }

func newSelection() *selection {
	s := new(selection)
	s.before.Release()
	return s
}

func finish(cases []AnyCase, chosen int) int {
	c := cases[chosen]
	if sched.Tracing() && len(cases) == 1 {
		sched.Describe(c.describe(true))
	} else if sched.Tracing() {
		sched.Describe("select: " + sched.Show(c.addr()) + "." + c.describe(true))
	}
	c.finish()
	return chosen
}

func (c *Case[T]) addr() unsafe.Pointer { return c.end.addr }

func (c *Case[T]) ready() bool {
	if c.end.addr == nil {
		return false
	}
	if c.sends {
		return c.end.state().canSend()
	}
	state := c.end.state()
	if state.poll != nil {
		state.poll()
	}
	return state.canReceive()
}

func (c *Case[T]) perform(s *selection) {
	c.selection = s
	if c.sends {
		c.end.state().send(c)
	} else {
		c.end.state().receive(c)
	}
	if c.OK {
		sched.WordAt(c.end.addr, 0).Changed()
	}
}

func (c *Case[T]) wait(s *selection) {
	if c.end.addr == nil {
		return
	}
	c.selection = s
	if state := c.end.state(); c.sends {
		state.senders = append(state.senders, c)
	} else {
		state.receivers = append(state.receivers, c)
	}
	sched.WordAt(c.end.addr, 0).Changed() // somebody may be polling for a partner
}

func (c *Case[T]) waitsFor() sched.Wait {
	switch {
	case c.sends:
		return sched.Turn
	case c.end.addr == nil:
	case c.end.state().cancels:
		return sched.Release
	case unsafe.Sizeof(c.Value) <= unsafe.Sizeof(true) && !c.end.state().used:
		return sched.Signal
	}
	return sched.Work
}

func (c *Case[T]) complete(ok bool, after sched.Stamp) {
	c.OK, c.selection.chosen, c.selection.after = ok, c, after
}

// finish runs on the case's own thread, whichever thread completed it.
func (c *Case[T]) finish() {
	c.selection.after.Acquire()
	if c.sends && !c.OK {
		panic(runtimeError("send on closed channel"))
	}
}

func (c *Case[T]) describe(done bool) string {
	switch {
	case c.end.addr == nil:
		return "waits on a nil channel"
	case c.sends && !done:
		return "send(" + sched.Show(c.Value) + ") waits"
	case c.sends:
		return "send(" + sched.Show(c.Value) + ")"
	case !done:
		return "receive waits"
	case !c.OK:
		return "receive → closed"
	case c.end.state().hidden:
		return "receive → the time"
	}
	return "receive → " + sched.Show(c.Value)
}
