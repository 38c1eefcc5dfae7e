package progress_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// cells is a set of the keys 0 and 1, with more locks than it needs.
type cells struct {
	present [2]int
	calls   atomic.Int64
	tickets [2]parts
	mutexes [2]sync.Mutex
}

// guard runs one access to a key's cell.
type guard func(c *cells, key int, access func())

func ticketOf(lock func(key int) int) guard {
	return func(c *cells, key int, access func()) {
		p := &c.tickets[lock(key)]
		ticket := p.other.Add(1) - 1
		until(func() bool { return p.value.Load() == ticket })
		access()
		p.value.Add(1)
	}
}

func mutexOf(lock func(key int) int) guard {
	return func(c *cells, key int, access func()) {
		c.mutexes[lock(key)].Lock()
		defer c.mutexes[lock(key)].Unlock()
		access()
	}
}

func own(key int) int { return key }
func shared(int) int  { return 0 }

func (g guard) around(inner guard) guard {
	return func(c *cells, key int, access func()) { g(c, key, func() { inner(c, key, access) }) }
}

func counted(c *cells, _ int, access func()) {
	c.calls.Add(1)
	access()
}

func TestParallelLooksAtTheWriteThatMakesTheChange(t *testing.T) {
	countedUnderOneLock := func(c *cells, key int, access func()) {
		access()
		mutexOf(shared)(c, key, func() { c.calls.Add(1) })
	}
	pair := checker.Scenario{
		Threads: [][]history.Op{{gen.Call(0, add, 0)}, {gen.Call(1, add, 1)}},
		After:   []history.Op{gen.Call(0, contains, 0)},
	}
	for name, tc := range map[string]struct {
		guard guard
		keeps bool
	}{
		"a mutex each":                     {mutexOf(own), true},
		"a ticket lock each":               {ticketOf(own), true},
		"a shared count under each lock":   {mutexOf(own).around(counted), true},
		"a count with a lock of its own":   {ticketOf(own).around(countedUnderOneLock), true},
		"one mutex":                        {mutexOf(shared), false},
		"one ticket lock":                  {ticketOf(shared), false},
		"a count outside one lock":         {guard(counted).around(mutexOf(shared)), false},
		"a lock each, and then one shared": {ticketOf(own).around(mutexOf(shared)), false},
	} {
		t.Run(name, func(t *testing.T) {
			finding := breach(t, tc.guard.target(), progress.Parallel([]checker.Scenario{pair}), checker.Options{})
			assert.Equal(t, tc.keeps, finding == nil, finding)
		})
	}
}

const (
	add history.Method = iota
	contains
)

func (g guard) target() *checker.Target {
	visit := func(adds bool) func(*cells, int) bool {
		return func(c *cells, key int) (present bool) {
			g(c, key, func() {
				if present = *sched.Read(&c.present[key]) == 1; adds {
					*sched.Write(&c.present[key]) = 1
				}
			})
			return present
		}
	}
	key := checker.Between(0, 1)
	return checker.Object[*cells]{
		Name: "set", Condition: anything,
		Ops: []checker.Op[*cells]{add: checker.Ask1("Add", visit(true), key), contains: checker.Ask1("Contains", visit(false), key).Reads()},
	}.Bind(func(int) *cells { return sched.Made(new(cells), "") })
}
