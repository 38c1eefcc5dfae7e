package cost

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
)

// toySet gets its results from a map that the model cannot see, and then runs up some cost.
type toySet struct {
	capacity, keys, added int
	word                  atomic.Int64
	memory                atomic.Pointer[[]byte]
}

func (s *toySet) steps(n int) {
	for range n {
		s.word.Load()
	}
}

func (s *toySet) hold(bytes int) {
	s.memory.Store(sched.Made(new(sched.MadeSlice(make([]byte, bytes), "table")), ""))
}

// setThat makes a set which pays a cost for each key that it takes in.
func setThat(pay func(*toySet)) *checker.Target {
	return targetOf(func(capacity int) checker.Instance {
		s, present := root[toySet](), map[int]bool{}
		s.capacity = capacity
		return func(op history.Op) history.Result {
			s.steps(1)
			key := op.Args[0]
			was := present[key]
			if op.Method == gen.Remove {
				delete(present, key)
			} else if op.Method == gen.Add && !was {
				present[key] = true
				s.keys, s.added = len(present), s.added+1
				pay(s)
			}
			return history.Result{OK: was != (op.Method == gen.Add)}
		}
	})
}

func TestJudgesOfSets(t *testing.T) {
	doubles := func(s *toySet) {
		if s.keys > s.capacity {
			s.capacity *= 2
			s.hold(8 * s.capacity)
		}
	}
	neverShrinks := func(s *toySet) {
		if s.added&(s.added-1) == 0 {
			s.hold(16 * s.added)
		}
	}
	startsHuge := func(s *toySet) {
		if s.added == 1 {
			s.hold(1 << 20)
		}
	}
	resizesOnce := func(s *toySet) {
		if s.added == 1010 {
			s.steps(20_000)
		}
	}
	resizesOften := func(s *toySet) {
		if s.added%1500 == 0 {
			s.steps(s.keys * s.keys / 4)
		}
	}
	chains := func(s *toySet) { s.steps(s.keys / s.capacity) }
	oneList := func(s *toySet) { s.steps(s.keys / 2) }
	nodes := func(s *toySet) { s.hold(16) }

	for name, tc := range map[string]struct {
		promise checker.Promise
		pay     func(*toySet)
		says    string
	}{
		"a resize among the metered calls is forgiven": {Scales, resizesOnce, ""},
		"dear resizes between them are not":            {Scales, resizesOften, "grow by a factor"},
		"fixed buckets do not scale":                   {Scales, chains, "among 100 keys"},
		"but follow the load factor":                   {LoadFactor, chains, ""},
		"one list does not":                            {LoadFactor, oneList, "after New(512)"},
		"a table may double":                           {Grows(mix), doubles, ""},
		"but not start huge":                           {Grows(mix), startsHuge, "the largest part is `table`, with 1048576"},
		"or count the keys that have left":             {Grows(mix), neverShrinks, "have come and gone"},
		"a set that makes nothing reuses its slots":    {ReusesSlots, chains, ""},
		"fresh nodes are no reuse":                     {ReusesSlots, nodes, "Let a new key take the slot"},
		"doubling allocates only tables":               {OnlyTables, doubles, ""},
		"a node for each key is more":                  {OnlyTables, nodes, "in the table's own slots"},
	} {
		t.Run(name, func(t *testing.T) {
			got := check(t, setThat(tc.pay), tc.promise)
			if tc.says == "" {
				assert.Nil(t, got.Failure)
				return
			}
			require.NotNil(t, got.Failure, "measured %g", got.Measured)
			assert.Equal(t, failure.Cost, got.Failure.Kind)
			assert.Contains(t, got.Failure.Message, tc.says)
		})
	}
}

func TestOnlyASearchByComparisonIsOrdered(t *testing.T) {
	for name, tc := range map[string]struct {
		place func(key int, present []int) int
		keeps bool
	}{
		"by rank": {func(key int, present []int) int { rank, _ := slices.BinarySearch(present, key); return rank }, true},
		"by hash": {func(key int, _ []int) int { return key }, false},
	} {
		target := targetOf(func(int) checker.Instance {
			var present []int
			words := root[[64]atomic.Int64]()
			return func(op history.Op) history.Result {
				words[tc.place(op.Args[0], present)%len(words)].Load()
				if op.Method == gen.Add {
					present = append(present, op.Args[0])
					slices.Sort(present)
				}
				return history.Result{OK: op.Method == gen.Add}
			}
		})
		assert.Equal(t, tc.keeps, keeps(t, target, Ordered), name)
	}
}

func TestAWrongResultInALargeSetBreaksThePromise(t *testing.T) {
	got := check(t, toy(oneCounter).target(), Scales)
	require.NotNil(t, got.Failure)
	assert.Equal(t, failure.Result, got.Failure.Kind)
	assert.Contains(t, got.Failure.Message, "Add(0) returned false")
}
