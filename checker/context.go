package checker

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	simcontext "lockstep/checker/sim/context"
)

// Context is a context that the scenario may end. The number 0 stands for the background, and 1 to
// [Contexts] for the others. An object that takes one gains a last method, cancel, which ends it. The
// first has no deadline, the second is cancelled long before its own, and the third expires instead.
// A model is given a context whose Err tells whether it has ended, and how.
var Context = Arg[context.Context]{
	whole: func(op *history.Op, slot int, c *contexts) context.Context { return c.at(op.Args[slot]) },
	param: param{domain: contextNumbers},
}

// Contexts is how many a scenario can end.
const Contexts = 3

// expiring is the context that ends by reaching its deadline.
const expiring = Contexts

// deadlines count from the start of a run. No reading of the clock gets that far. Zero means none.
var deadlines = [1 + Contexts]time.Duration{2: Forever / 2, expiring: Forever / 5}

// mostCallbacks is how many goroutines of AfterFunc may be outstanding when a call begins.
const mostCallbacks = 64

var (
	contextNames   = [1 + 2*Contexts]string{"background", "ctxA", "ctxB", "ctxC", "ctxA", "ctxB", "ctxC"} // twice: see [method.lapse]
	contextNumbers = &domain{last: Contexts, shrink: keep, deal: func(r *rand.Rand, _ Shape) func() int {
		return func() int { return r.IntN(1 + Contexts) }
	}}
	cancelMethod = func() *method {
		m := declare("cancel").calling(cancel)
		Between(1, Contexts).Shown(func(n int) string { return contextNames[n] }).of(m)
		m.params[0].domain.shrink = keep
		m.ShowName = func(op history.Op) string {
			if op.Args[0] == expiring {
				return "expire"
			}
			return m.Name
		}
		return m
	}()
)

// contexts are those of one object. A model has only the bits, which are part of its state.
type contexts struct {
	live      []context.Context
	cancels   []context.CancelFunc
	cancelled int
}

func newContexts() *contexts {
	c := &contexts{live: []context.Context{context.Background()}, cancels: []context.CancelFunc{nil}}
	for i := range Contexts {
		ctx, cancel := newContext(1 + i)
		c.live, c.cancels = append(c.live, ctx), append(c.cancels, cancel)
	}
	return c
}

// newContext makes the kind of context that the implementation's AfterFunc works with.
func newContext(number int) (ctx context.Context, end func()) {
	var expire func()
	switch name, deadline := contextNames[number], deadlines[number]; {
	case deadline == 0 && sched.Active():
		return simcontext.Named(name)
	case deadline == 0:
		return context.WithCancel(context.Background())
	case sched.Active():
		ctx, end, expire = simcontext.Timed(name, int64(deadline))
	default:
		ctx, end, expire = newTimed(deadline)
	}
	if number == expiring {
		return ctx, expire
	}
	return ctx, end
}

// timed is the parent of one real context, which expires when it is told to.
type timed struct {
	context.Context
	deadline time.Time
	done     chan struct{}
	tell     func()
}

func newTimed(lifetime time.Duration) (ctx context.Context, cancel, expire func()) {
	parent := &timed{Context: context.Background(), deadline: time.Now().Add(lifetime), done: make(chan struct{})}
	ctx, cancel = context.WithCancel(parent)
	return ctx, cancel, sync.OnceFunc(parent.expire)
}

func (t *timed) Deadline() (time.Time, bool) { return t.deadline, true }
func (t *timed) Done() <-chan struct{}       { return t.done }

func (t *timed) Err() error {
	select {
	case <-t.done:
		return context.DeadlineExceeded
	default:
		return nil
	}
}

// AfterFunc is how the package context has its child told, without a goroutine in between.
func (t *timed) AfterFunc(tell func()) (stop func() bool) {
	t.tell = tell
	return func() bool { return false }
}

func (t *timed) expire() {
	close(t.done)
	t.tell()
}

// What a model is given for a context that has ended.
var (
	cancelled = ended(context.WithCancel(context.Background()))
	expired   = ended(context.WithDeadline(context.Background(), time.Time{}))
)

func ended(ctx context.Context, cancel context.CancelFunc) context.Context {
	cancel()
	return ctx
}

func (c *contexts) at(number int) context.Context {
	switch {
	case c.live != nil:
		return c.live[number]
	case number <= Contexts && c.cancelled>>number&1 == 0:
		return context.Background()
	case number >= expiring:
		return expired
	default:
		return cancelled
	}
}

// contextOf gives the place in Op.Args of the method's first context.
func (m *method) contextOf() (slot int) {
	for _, p := range m.params {
		if p.domain == contextNumbers {
			break
		} else if p.domain != nil {
			slot++
		}
	}
	return slot
}

// lapse lets a call say that its deadline has passed if the clock says so, as it does once a timer of
// the call's own has fired. The history then has the context's number plus [Contexts].
func (m *method) lapse(c *history.Call) {
	number := &c.Args[m.contextOf()]
	if deadline := deadlines[*number]; deadline > 0 && sched.Peek() >= int64(deadline) &&
		m.Returns != history.Int && c.Result == fromError(context.DeadlineExceeded) {
		*number += Contexts
	}
}

func cancel(_ subject, op *history.Op, c *contexts) (none history.Result) {
	if c.live != nil {
		c.cancels[op.Args[0]]()
	} else {
		c.cancelled |= 1 << op.Args[0]
	}
	return none
}

// usesContext reports whether a call has one that takes steps, even in code that the scheduler cannot see.
func (m *method) usesContext(op *history.Op) bool {
	return m == cancelMethod || m.contexts && op.Args[m.contextOf()] != 0
}
