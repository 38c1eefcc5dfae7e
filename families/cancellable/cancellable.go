// Package cancellable is the family of bounded queues whose calls wait only for as long as their
// contexts last.
package cancellable

import (
	"context"
	"errors"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	simcontext "lockstep/checker/sim/context"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Queue is graded with items of type int. A call either takes effect, or returns ctx.Err().
type Queue interface {
	Put(ctx context.Context, item int) error
	Take(ctx context.Context) (int, error)
}

// Main grades the solution that newQueue makes.
func Main[Q Queue](newQueue func(capacity int) Q) {
	harness.Main(harness.Family{Subject: func(exercise.Bounds) *checker.Subject { return subject(bind(newQueue)) }})
}

// mostCallbacks is how many goroutines of AfterFunc may be outstanding when a call begins.
const mostCallbacks = 64

func bind[Q Queue](newQueue func(capacity int) Q) func(int) checker.Object {
	return func(capacity int) checker.Object {
		queue := checker.Built(newQueue(capacity))
		contexts, cancels := [contextCount]context.Context{background: context.Background()}, [contextCount]context.CancelFunc{}
		for i := background + 1; i < contextCount; i++ {
			contexts[i], cancels[i] = newContext(contextNames[i])
		}
		return func(op history.Op) history.Result {
			sched.MakeRoom(mostCallbacks)
			switch ctx := contextOf(op); op.Method {
			case put:
				return outcome(0, queue.Put(contexts[ctx], op.Args[0]))
			case take:
				return outcome(queue.Take(contexts[ctx]))
			default:
				cancels[ctx]()
				return history.Result{}
			}
		}
	}
}

// newContext makes the kind of context that the solution's AfterFunc works with.
func newContext(name string) (context.Context, context.CancelFunc) {
	if sched.Active() {
		return simcontext.Named(name)
	}
	return context.WithCancel(context.Background())
}

func outcome(item int, err error) history.Result {
	switch {
	case err == nil:
		return history.Result{Value: item, OK: true}
	case errors.Is(err, context.Canceled):
		return gaveUp
	default:
		return otherError
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject, Sized: true,
		Condition: condition{history.Linearizable(specification)}, Breach: report.KindConsistency,
		MayWait: mayWait, Overdue: overdue,
		Sequential: sequential, Generate: generate, Valid: valid,
	}
}
