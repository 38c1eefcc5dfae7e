package progress_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/checker/failure"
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
	for name, tc := range map[string]struct {
		guard guard
		want  report.Status
	}{
		"a mutex each":                     {mutexOf(own), report.Pass},
		"a ticket lock each":               {ticketOf(own), report.Pass},
		"a shared count under each lock":   {mutexOf(own).around(counted), report.Pass},
		"a count with a lock of its own":   {ticketOf(own).around(countedUnderOneLock), report.Pass},
		"one mutex":                        {mutexOf(shared), report.Fail},
		"one ticket lock":                  {ticketOf(shared), report.Fail},
		"a count outside one lock":         {guard(counted).around(mutexOf(shared)), report.Fail},
		"a lock each, and then one shared": {ticketOf(own).around(mutexOf(shared)), report.Fail},
	} {
		t.Run(name, func(t *testing.T) {
			e := exercise.Exercise{ID: "test/cells", Promises: []exercise.Promise{exercise.Parallel}}
			check, err := progress.Check(tc.guard.subject(), job.Job{Exercise: e, Check: exercise.Progress}, func(float64) {})
			require.NoError(t, err)
			assert.Equal(t, tc.want, check.Status)
		})
	}
}

func (g guard) subject() *checker.Target {
	pair := checker.Scenario{
		Threads: [][]history.Op{{gen.Call(0, spec.Add, 0)}, {gen.Call(1, spec.Add, 1)}},
		After:   []history.Op{gen.Call(0, spec.Contains, 0)},
	}
	return &checker.Target{
		Spec: spec.Set, Pairs: func() []checker.Scenario { return []checker.Scenario{pair} },
		New: func(int) checker.Instance {
			c := checker.Built(sched.Made(new(cells), ""))
			return func(op history.Op) (result history.Result) {
				g(c, op.Args[0], func() {
					cell := &c.present[op.Args[0]]
					if result.OK = *sched.Read(cell) == 1; op.Method == spec.Add {
						*sched.Write(cell) = 1
					}
				})
				return result
			}
		},
	}
}
