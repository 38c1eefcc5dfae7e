package hashset

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sim/atomic"
	"lockstep/families/set"
	"lockstep/hardware/workload"
)

// costly is a set that solves nothing, but takes the steps of a function in each Add.
type costly struct {
	set.Set
	add func(key int)
}

func (c costly) Add(key int) bool { c.add(key); return false }

func observed(newSet func(int) set.Set) *checker.Target {
	return describe(newSet, options{}).Bind(newSet)
}

// resizingAt takes many steps in the Add that finds so many keys before it.
func resizingAt(brink int) *checker.Target {
	return observed(func(int) set.Set {
		var calls atomic.Int64
		return costly{add: func(int) {
			if calls.Add(1) == int64(brink+1) {
				for range 3 * brink {
					calls.Load()
				}
			}
		}}
	})
}

func TestPairsKeepTheContract(t *testing.T) {
	for _, o := range []options{{}, {HalfFull: true}} {
		for _, s := range pairs() {
			require.True(t, describe(nil, o).Bind(nil).Accepts(s), "%+v: %+v", o, s)
		}
	}
}

func TestAHalfFullTableRefusesTooMuch(t *testing.T) {
	add, remove := func(keys ...int) []history.Op { return gen.Each(gen.Add, keys...) }, gen.Each(gen.Remove, 1)
	for name, tc := range map[string]struct {
		scenario checker.Scenario
		valid    bool
	}{
		"two keys and two threads fit eight slots": {checker.Scenario{Size: 8, Threads: [][]history.Op{add(1), add(2)}}, true},
		"three keys do not":                        {checker.Scenario{Size: 8, Threads: [][]history.Op{add(1), add(2, 3)}}, false},
		"a key that has left makes room":           {checker.Scenario{Size: 4, Before: append(append(add(1), remove...), add(2)...)}, true},
		"one that may be leaving does not":         {checker.Scenario{Size: 8, Before: add(1), Threads: [][]history.Op{remove, add(2, 3)}}, false},
		"a capacity is a power of two":             {checker.Scenario{Size: 7, Before: add(1)}, false},
		"keys are not negative":                    {checker.Scenario{Size: 8, Before: add(-1)}, false},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, tc.valid, describe(nil, options{HalfFull: true}).Bind(nil).Accepts(tc.scenario))
		})
	}
}

func TestScenariosStartAtTheBrinkOfAnUnusualResize(t *testing.T) {
	const brink = 83
	require.Equal(t, []int{brink}, observeResizes(resizingAt(brink)))
	g, r, hits := newGrowth(resizingAt(brink)), rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		s, present := g.generate(r, checker.Shape{Threads: 2, Calls: 2}), keySet{}
		require.True(t, resizingAt(brink).Accepts(s), "%+v", s)
		if present.apply(s.Before); len(present) == brink {
			hits++
		}
	}
	assert.Greater(t, hits, 25)
}

func TestKeysCollideUnderCommonHashFunctions(t *testing.T) {
	for name, hash := range map[string]func(key int) int{
		"identity":              func(key int) int { return key % 16 },
		"Knuth's, low bits":     func(key int) int { return int(uint32(key) * 2654435761 % 16) },
		"Knuth's, high bits":    func(key int) int { return int(uint32(key) * 2654435761 >> 28) },
		"golden ratio, 64 bits": func(key int) int { return int(uint64(key) * 0x9e3779b97f4a7c15 >> 60) },
	} {
		r, collisions := rand.New(rand.NewPCG(1, 2)), 0
		for range 1000 {
			if three := keys(r, 3); hash(three[0]) == hash(three[1]) && hash(three[1]) == hash(three[2]) {
				collisions++
			}
		}
		assert.Greater(t, collisions, 100, name)
	}
}

func TestCollisionsAreFoundUnderAnyHashFunction(t *testing.T) {
	home := func(key int) int { return workload.Scatter(key) % 32 }
	colliding := observeCollisions(observed(func(int) set.Set {
		var visits [32]atomic.Int64
		return costly{add: func(key int) {
			for range visits[home(key)].Add(1) {
				visits[0].Load()
			}
		}}
	}))
	assert.Greater(t, len(colliding), 4)
	for _, key := range colliding {
		assert.Equal(t, home(0), home(key))
	}
}
