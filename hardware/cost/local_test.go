package cost

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
	"lockstep/internal/exercise"
	"lockstep/checker/failure"
)

func TestDisjointUpdates(t *testing.T) {
	type object struct {
		own   [2]atomic.Int64
		root  atomic.Pointer[link]
		spare sync.Pool
	}
	for name, tc := range map[string]struct {
		update         func(o *object, id int)
		local, clocked report.Status
	}{
		"a word each": {func(o *object, id int) { o.own[id].Add(1) }, report.Pass, report.Pass},
		"a clock":     {func(o *object, _ int) { o.own[0].Add(1) }, report.Fail, report.Pass},
		"two clocks":  {func(o *object, _ int) { o.own[0].Add(o.own[1].Add(1)) }, report.Fail, report.Fail},
		"a look at the other's word": {func(o *object, id int) {
			o.own[id].Add(1 + o.own[1-id].Load())
		}, report.Fail, report.Pass},
		"a root is no clock": {func(o *object, _ int) {
			sched.Read(o.root.Swap(made[link]()))
		}, report.Fail, report.Fail},
		"scratch space from a pool": {func(o *object, _ int) {
			scratch, ok := o.spare.Get().(*link)
			if !ok {
				scratch = made[link]()
			}
			o.spare.Put(sched.Write(scratch))
		}, report.Pass, report.Pass},
	} {
		s := toy(func() func(history.Op) {
			o := root[object]()
			return func(op history.Op) { tc.update(o, op.Thread) }
		}).solution()
		s.Target.Disjoint = true
		s.Target.Pairs = func() []checker.Scenario {
			return []checker.Scenario{{Threads: [][]history.Op{{{Thread: 0}}, {{Thread: 1}}}}}
		}
		assert.Equal(t, tc.local, check(t, s, jobFor(exercise.Local)).Status, name)
		assert.Equal(t, tc.clocked, check(t, s, jobFor(exercise.LocalButClock)).Status, name)
	}
}
