package cost

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

func TestDisjointUpdates(t *testing.T) {
	type object struct {
		own   [2]atomic.Int64
		root  atomic.Pointer[link]
		spare sync.Pool
	}
	for name, tc := range map[string]struct {
		update         func(o *object, id int)
		local, clocked bool
	}{
		"a word each": {func(o *object, id int) { o.own[id].Add(1) }, true, true},
		"a clock":     {func(o *object, _ int) { o.own[0].Add(1) }, false, true},
		"two clocks":  {func(o *object, _ int) { o.own[0].Add(o.own[1].Add(1)) }, false, false},
		"a look at the other's word": {func(o *object, id int) {
			o.own[id].Add(1 + o.own[1-id].Load())
		}, false, true},
		"a root is no clock": {func(o *object, _ int) {
			sched.Read(o.root.Swap(made[link]()))
		}, false, false},
		"scratch space from a pool": {func(o *object, _ int) {
			scratch, ok := o.spare.Get().(*link)
			if !ok {
				scratch = made[link]()
			}
			o.spare.Put(sched.Write(scratch))
		}, true, true},
	} {
		s := toy(func() func(history.Op) {
			o := root[object]()
			return func(op history.Op) { tc.update(o, op.Thread) }
		}).target()
		assert.Equal(t, tc.local, keeps(t, s, Disjoint(oneCallEach)), name)
		assert.Equal(t, tc.clocked, keeps(t, s, DisjointButClock(oneCallEach)), name)
	}
}
