// Package context stands in for the functions of context that cancel. Background, WithValue and
// the like never synchronise, so they are the standard ones.
package context

import (
	"context"
	"slices"
	"time"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
	simtime "lockstep/checker/sim/time"
)

// cancellable is a context that can end. Its done channel is also its synchronisation word.
type cancellable struct {
	context.Context
	done       chan struct{}
	err, cause error
	ended      sched.Stamp
	deadline   *time.Time
	listeners  []*listener
	detach     func() // from the parent
}

// listener is called within a step of whoever ends a context, and so takes no step itself.
type listener struct{ call func(err, cause error) }

type selfKey struct{}

func (c *cancellable) Value(key any) any {
	if key == (selfKey{}) {
		return c
	}
	return c.Context.Value(key)
}

func (c *cancellable) Done() <-chan struct{} { return c.done }

func (c *cancellable) Deadline() (time.Time, bool) {
	if c.deadline != nil {
		return *c.deadline, true
	}
	return c.Context.Deadline()
}

func (c *cancellable) Err() error {
	c.step(sched.Load)
	if c.err == nil {
		sched.Describe("Err() → nil")
		return nil
	}
	if sched.Tracing() {
		sched.Describe("Err() → " + c.err.Error())
	}
	c.ended.Acquire()
	return c.err
}

func (c *cancellable) step(kind sched.Kind) {
	sched.Step(kind, *(*unsafe.Pointer)(unsafe.Pointer(&c.done)), 0)
}

func (c *cancellable) cancel(cause error) {
	c.step(sched.Update)
	c.announce("cancel()", context.Canceled, cause)
}

// announce ends the context in the step that has just been taken.
func (c *cancellable) announce(what string, err, cause error) {
	sched.Describe(what)
	c.mark(err, cause)
	// As in Go, others may see that the context has ended, and stop an AfterFunc, before it is told.
	if len(c.listeners) > 0 {
		c.step(sched.Update)
		if sched.Tracing() {
			sched.Describe(what + " tells those who still listen")
		}
	}
	c.tell()
}

func (c *cancellable) end(err, cause error) {
	c.mark(err, cause)
	c.tell()
}

func (c *cancellable) mark(err, cause error) {
	if c.err != nil {
		return
	}
	if cause == nil {
		cause = err
	}
	c.err, c.cause = err, cause
	c.ended.Release()
	sim.To(c.done).CloseNow()
}

func (c *cancellable) tell() {
	c.ended.Acquire()
	listeners := c.listeners
	c.listeners = nil
	for _, l := range listeners {
		l.call(c.err, c.cause)
	}
	if c.detach != nil {
		c.detach()
	}
}

func newCancellable(parent context.Context, name string) *cancellable {
	if parent == nil {
		panic("cannot create context from nil parent")
	}
	const allocationSteps = 8
	sched.Charge(allocationSteps)
	c := &cancellable{Context: parent, done: sim.DoneChannel(name)}
	done := parent.Done()
	if done == nil {
		return c
	}
	if p, ok := parent.Value(selfKey{}).(*cancellable); ok && p.done == done {
		c.follow(p)
		return c
	}
	sched.Go(sched.Timer, func() { // the parent is of the solution's own making
		if sim.Select(sim.From(done).Case(), sim.From(c.done).Case()) == 0 {
			c.end(parent.Err(), Cause(parent))
		}
	})
	return c
}

func (c *cancellable) follow(parent *cancellable) {
	if parent.Err() != nil {
		c.end(parent.err, parent.cause)
		return
	}
	l := &listener{c.end}
	parent.listeners = append(parent.listeners, l)
	c.detach = func() {
		parent.listeners = slices.DeleteFunc(parent.listeners, func(other *listener) bool { return other == l })
	}
}

// Named makes a context for a family to hand to a solution. Traces show it by that name.
func Named(name string) (context.Context, context.CancelFunc) {
	c := newCancellable(context.Background(), name)
	return c, func() { c.cancel(nil) }
}

// Timed is [Named] with a deadline, in virtual nanoseconds. The scenario says when that comes, by
// calling expire, which moves the clock there.
func Timed(name string, deadline int64) (ctx context.Context, cancel, expire func()) {
	c := newCancellable(context.Background(), name)
	c.deadline = new(simtime.At(deadline))
	return c, func() { c.cancel(nil) }, func() {
		c.step(sched.Update)
		sched.SkipTo(deadline)
		c.announce("expire()", context.DeadlineExceeded, nil)
	}
}

func WithCancel(parent context.Context) (context.Context, context.CancelFunc) {
	c := newCancellable(parent, "ctx")
	return c, func() { c.cancel(nil) }
}

func WithCancelCause(parent context.Context) (context.Context, context.CancelCauseFunc) {
	c := newCancellable(parent, "ctx")
	return c, c.cancel
}

func WithDeadlineCause(parent context.Context, deadline time.Time, cause error) (context.Context, context.CancelFunc) {
	c := newCancellable(parent, "ctx")
	if earlier, ok := parent.Deadline(); ok && earlier.Before(deadline) {
		return c, func() { c.cancel(nil) }
	}
	c.deadline = &deadline
	expire := func() { c.end(context.DeadlineExceeded, cause) }
	if wait := simtime.Until(deadline); wait > 0 {
		simtime.OnTimer(wait, expire)
	} else {
		expire()
	}
	return c, func() { c.cancel(nil) }
}

func WithDeadline(parent context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	return WithDeadlineCause(parent, deadline, nil)
}

func WithTimeoutCause(parent context.Context, d time.Duration, cause error) (context.Context, context.CancelFunc) {
	return WithDeadlineCause(parent, simtime.Now().Add(d), cause)
}

func WithTimeout(parent context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	return WithTimeoutCause(parent, d, nil)
}

func Cause(ctx context.Context) error {
	err := ctx.Err()
	if c, ok := ctx.Value(selfKey{}).(*cancellable); ok && err != nil && c.cause != nil {
		return c.cause
	}
	return err
}

func AfterFunc(ctx context.Context, f func()) (stop func() bool) {
	c := newCancellable(ctx, "afterFunc")
	var registered sched.Stamp
	registered.Release()
	start := func(_, _ error) {
		sched.Go(sched.Goroutine, func() {
			registered.Acquire()
			f()
		})
	}
	if c.err != nil {
		start(nil, nil)
	} else {
		c.listeners = []*listener{{start}}
	}
	return func() bool {
		c.step(sched.Update)
		stopped := c.err == nil
		if sched.Tracing() {
			sched.Describe("stop() → " + sched.Show(stopped))
		}
		c.listeners = nil
		c.end(context.Canceled, nil)
		return stopped
	}
}
