package checker

import (
	"context"
	"math/rand/v2"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	simcontext "lockstep/checker/sim/context"
)

// Context is a context that the scenario may cancel. The number 0 stands for the background, and 1 to
// [Contexts] for the others. An object that takes one gains a last method, cancel. Its model is given
// a context whose Err tells whether that has been called.
var Context = Arg[context.Context]{
	whole: func(op history.Op, slot int, c *contexts) context.Context { return c.at(op.Args[slot]) },
	param: param{domain: contextNumbers},
}

// Contexts is how many a scenario can cancel.
const Contexts = 3

// mostCallbacks is how many goroutines of AfterFunc may be outstanding when a call begins.
const mostCallbacks = 64

var (
	contextNames   = [1 + Contexts]string{"background", "ctxA", "ctxB", "ctxC"}
	contextNumbers = &domain{last: Contexts, shrink: keep, deal: func(r *rand.Rand, _ Shape) func() int {
		return func() int { return r.IntN(1 + Contexts) }
	}}
	cancelMethod = func() *method {
		m := declare("cancel")
		Between(1, Contexts).Shown(func(n int) string { return contextNames[n] }).of(m)
		m.params[0].domain.shrink = keep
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
	for _, name := range contextNames[1:] {
		ctx, cancel := newContext(name)
		c.live, c.cancels = append(c.live, ctx), append(c.cancels, cancel)
	}
	return c
}

// newContext makes the kind of context that the implementation's AfterFunc works with.
func newContext(name string) (context.Context, context.CancelFunc) {
	if sched.Active() {
		return simcontext.Named(name)
	}
	return context.WithCancel(context.Background())
}

var ended = func() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}()

func (c *contexts) at(number int) context.Context {
	switch {
	case c.live != nil:
		return c.live[number]
	case c.cancelled>>number&1 == 1:
		return ended
	default:
		return context.Background()
	}
}

func cancel[T any](_ T, op history.Op, c *contexts) (none history.Result) { //nolint:unparam // every call has this type
	if c.live != nil {
		c.cancels[op.Args[0]]()
	} else {
		c.cancelled |= 1 << op.Args[0]
	}
	return none
}
