package checker

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
)

type twoKeys struct{ keys [2]bool }

func (s *twoKeys) Add(key int)      { s.keys[key%2] = true }
func (s *twoKeys) Has(key int) bool { return s.keys[key%2] }

func pairsOf[T any](o Object[T]) []Scenario { return slices.Collect(o.Bind(nil).pairs()) }

func TestPairsAreEveryScenarioOnce(t *testing.T) {
	key := Between(-5, 9)
	set := Object[*twoKeys]{
		Name: "set", Model: func(int) *twoKeys { return new(twoKeys) },
		Ops: []Op[*twoKeys]{Do1("Add", (*twoKeys).Add, key), Ask1("Has", (*twoKeys).Has, key)},
	}
	const scripts = 4 + 4*4 // two methods with two keys, once or twice
	distinct := map[string]bool{}
	for _, s := range pairsOf(set) {
		var e Encoder
		e.Scenario(set.Bind(nil), s)
		distinct[string(e)] = true
		assert.False(t, s.Any(func(op history.Op) bool { return op.Args[0] < 0 || op.Args[0] > 1 }))
		assert.NotEmpty(t, s.After)
	}
	assert.Len(t, pairsOf(set), scripts*(scripts+1)/2, "mirror images count once")
	assert.Len(t, distinct, scripts*(scripts+1)/2)

	set.Scenarios.Valid = func(s Scenario) bool { // only thread 1 adds
		return !s.Any(func(op history.Op) bool { return op.Method == 0 && op.Thread != 1 })
	}
	const reading = 2 + 2*2
	assert.Len(t, pairsOf(set), reading*(scripts-reading)+reading*(reading+1)/2)
}

type latch struct {
	Waits
	held bool
}

func (l *latch) Lock()   { l.WaitUntil(!l.held); l.held = true }
func (l *latch) Unlock() { l.held = false }

func TestPairsCountACallWithItsReleaseAsOne(t *testing.T) {
	var lengths [][2]int
	for _, s := range pairsOf(Object[sync.Locker]{
		Name: "lock", Model: func(int) sync.Locker { return new(latch) },
		Ops: []Op[sync.Locker]{Do("Lock", sync.Locker.Lock), Do("Unlock", sync.Locker.Unlock).Releases("Lock")},
	}) {
		lengths = append(lengths, [2]int{len(s.Threads[0]), len(s.Threads[1])})
	}
	assert.Equal(t, [][2]int{{2, 2}, {2, 4}, {4, 4}}, lengths)
}
