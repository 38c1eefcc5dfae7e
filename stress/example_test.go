package stress_test

import (
	"fmt"
	"runtime"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/stress"
)

type Counter interface{ Next() int }

type model struct{ next int }

func (m *model) Next() int { m.next++; return m.next - 1 }

// careless reads and writes in two steps. It uses Go's own atomics, since no scheduler is involved.
type careless struct{ next atomic.Int64 }

func (c *careless) Next() int {
	n := c.next.Load()
	runtime.Gosched()
	c.next.Store(n + 1)
	return int(n)
}

func ExampleCheck() {
	target := checker.Object[Counter]{
		Name: "counter", Model: func(int) Counter { return new(model) },
		Ops: []checker.Op[Counter]{checker.Ask("Next", Counter.Next)},
	}.Bind(func(int) Counter { return new(careless) })

	// The search ends at its first failure, so a large effort costs nothing here.
	result, err := stress.Check(target, checker.Options{Effort: 100})
	fmt.Println(result.Failure.Title, err)
	// Output: not linearizable <nil>
}
