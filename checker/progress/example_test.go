package progress_test

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/progress"
	"lockstep/checker/sim/atomic"
)

type Counter interface{ Next() int }

type model struct{ next int }

func (m *model) Next() int { m.next++; return m.next - 1 }

// retrying starts again whenever another call has got in first.
type retrying struct{ next atomic.Int64 }

func (c *retrying) Next() int {
	for {
		if n := c.next.Load(); c.next.CompareAndSwap(n, n+1) {
			return int(n)
		}
	}
}

// With a retry loop some call always ends, but any one call may lose for ever.
func Example() {
	object := checker.Object[Counter]{
		Name: "counter", Model: func(int) Counter { return new(model) },
		Ops: []checker.Op[Counter]{checker.Ask("Next", Counter.Next)},
	}
	for _, promise := range []checker.Promise{progress.LockFree, progress.WaitFree} {
		found, err := object.Verify(func(int) Counter { return new(retrying) }, checker.Options{Effort: 0.01}, promise)
		fmt.Println(promise, found == nil && err == nil)
	}
	// Output:
	// lock-free true
	// wait-free false
}
