package hashset

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

// resizingAt makes an object that solves nothing, but takes many steps in the Add that finds so
// many keys before it.
func resizingAt(brink int) func(int) checker.Instance {
	return func(int) checker.Instance {
		var calls atomic.Int64
		return func(history.Op) history.Result {
			if calls.Add(1) == int64(brink+1) {
				for range 3 * brink {
					calls.Load()
				}
			}
			return history.Result{}
		}
	}
}

func TestScenariosKeepTheContract(t *testing.T) {
	shapes := []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 4, Calls: 2}, {Threads: 2, Calls: 40}, {Threads: 3, Calls: 64, Contended: true}}
	for _, bounds := range []exercise.Bounds{{}, {HalfFull: true}} {
		s, r := subject(resizingAt(80), bounds), rand.New(rand.NewPCG(1, 2))
		scenarios := append(s.Sequential(r), s.Pairs()...)
		for i := range 2000 {
			scenarios = append(scenarios, s.Generate(r, shapes[i%len(shapes)]))
		}
		for _, scenario := range scenarios {
			require.True(t, s.Accepts(scenario), "%+v: %+v", bounds, scenario)
		}
	}
}

func TestAHalfFullTableRefusesTooMuch(t *testing.T) {
	add, remove := func(keys ...int) []history.Op { return each(spec.Add, keys) }, each(spec.Remove, []int{1})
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
			assert.Equal(t, tc.valid, subject(nil, exercise.Bounds{HalfFull: true}).Accepts(tc.scenario))
		})
	}
}

func TestScenariosStartAtTheBrinkOfAnUnusualResize(t *testing.T) {
	const brink = 83
	require.Equal(t, []int{brink}, observeResizes(resizingAt(brink)))
	g, r, hits := newGrowth(resizingAt(brink)), rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		present := keySet{}
		if present.apply(g.generate(r, checker.Shape{Threads: 2, Calls: 2}).Before); len(present) == brink {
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
	colliding := observeCollisions(func(int) checker.Instance {
		var visits [32]atomic.Int64
		return func(op history.Op) history.Result {
			for range visits[home(op.Args[0])].Add(1) {
				visits[0].Load()
			}
			return history.Result{}
		}
	})
	assert.Greater(t, len(colliding), 4)
	for _, key := range colliding {
		assert.Equal(t, home(0), home(key))
	}
}
