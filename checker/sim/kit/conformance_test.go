package kit

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	plain "lockstep/assignments/kit"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

type point struct {
	x, y int
	seen bool
}

type reference[Tag any] interface {
	Load() (*int, Tag)
	Store(*int, Tag)
	CompareAndSwap(oldPtr, newPtr *int, oldTag, newTag Tag) bool
}

type baseRegister[T any] interface {
	Read() T
	Write(T)
}

// objects are zero values of all of one kit's types.
type objects struct {
	parkers [2]parker
	marked  reference[bool]
	stamped reference[int]
	cell    interface {
		Load() []int
		Store([]int)
	}
	bools  []baseRegister[bool]
	points []baseRegister[point]
	rungs  hierarchy
}

func TestThePlainKitConforms(t *testing.T) {
	conform(t, objects{
		[2]parker{new(plain.Parker), new(plain.Parker)},
		new(plain.Marked[int]), new(plain.Stamped[int]), new(plain.Cell[[]int]),
		[]baseRegister[bool]{new(plain.SafeBoolMRSW), new(plain.RegularBoolMRSW)},
		[]baseRegister[point]{new(plain.SafeSRSW[point]), new(plain.RegularSRSW[point]), new(plain.AtomicSRSW[point]), new(plain.AtomicMRSW[point])},
		hierarchy{new(plain.Consensus[int]), new(plain.Queue[int]), new(plain.Assign23[int])},
	}, func(bodies ...func()) {
		var group sync.WaitGroup
		for _, body := range bodies {
			group.Go(body)
		}
		group.Wait()
	})
}

func TestTheTwinConforms(t *testing.T) {
	simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
		conform(t, objects{
			[2]parker{new(Parker), new(Parker)},
			new(Marked[int]), new(Stamped[int]), new(Cell[[]int]),
			[]baseRegister[bool]{new(SafeBoolMRSW), new(RegularBoolMRSW)},
			[]baseRegister[point]{new(SafeSRSW[point]), new(RegularSRSW[point]), new(AtomicSRSW[point]), new(AtomicMRSW[point])},
			hierarchy{new(Consensus[int]), new(Queue[int]), new(Assign23[int])},
		}, func(bodies ...func()) { simtest.Together(r, bodies...) })
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}

func conform(t *testing.T, o objects, together func(...func())) {
	conformParkers(t, o.parkers, together)
	conformReference(t, o.marked, true)
	conformReference(t, o.stamped, 7)
	o.rungs.conform(t, together)
	for _, r := range o.bools {
		conformRegister(t, r, true)
	}
	for _, r := range o.points {
		conformRegister(t, r, point{1, 2, true})
	}
	assert.Nil(t, o.cell.Load())
	o.cell.Store([]int{1})
	assert.Equal(t, []int{1}, o.cell.Load())

	const turns = 10
	count := func() {
		for done := 0; done < turns; {
			if ptr, stamp := o.stamped.Load(); o.stamped.CompareAndSwap(ptr, ptr, stamp, stamp+1) {
				done++
			}
		}
	}
	keepMark := func() {
		for range turns {
			assert.True(t, o.marked.CompareAndSwap(nil, nil, false, false), "an equal value is no reason to fail")
		}
	}
	together(count, count, keepMark, keepMark)
	_, stamp := o.stamped.Load()
	assert.Equal(t, 2*turns, stamp)
}

// conformReference leaves r at its zero value, as it finds it.
func conformReference[Tag comparable](t *testing.T, r reference[Tag], tag Tag) {
	var zero Tag
	a, b := new(int), new(int)
	holds := func(ptr *int, tag Tag) bool {
		gotPtr, gotTag := r.Load()
		return gotPtr == ptr && gotTag == tag
	}
	assert.True(t, holds(nil, zero))
	assert.True(t, r.CompareAndSwap(nil, a, zero, tag))
	assert.False(t, r.CompareAndSwap(a, b, zero, zero), "the tag differs")
	assert.False(t, r.CompareAndSwap(b, nil, tag, zero), "the pointer differs")
	assert.True(t, holds(a, tag))
	r.Store(nil, tag)
	assert.True(t, holds(nil, tag))
	r.Store(nil, zero)
}

func conformRegister[T any](t *testing.T, r baseRegister[T], value T) {
	assert.Zero(t, r.Read())
	r.Write(value)
	assert.Equal(t, value, r.Read())
}
