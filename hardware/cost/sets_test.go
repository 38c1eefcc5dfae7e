package cost

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
	"lockstep/checker/failure"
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
func setThat(pay func(*toySet)) Solution {
	solution := toy(nil).solution()
	solution.Target.New = func(capacity int) checker.Instance {
		s, present := root[toySet](), map[int]bool{}
		s.capacity = capacity
		return func(op history.Op) history.Result {
			s.steps(1)
			key := op.Args[0]
			was := present[key]
			if op.Method == spec.Remove {
				delete(present, key)
			} else if op.Method == spec.Add && !was {
				present[key] = true
				s.keys, s.added = len(present), s.added+1
				pay(s)
			}
			return history.Result{OK: was != (op.Method == spec.Add)}
		}
	}
	return solution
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
		promise exercise.Promise
		pay     func(*toySet)
		says    string
	}{
		"a resize among the metered calls is forgiven": {exercise.Scales, resizesOnce, ""},
		"dear resizes between them are not":            {exercise.Scales, resizesOften, "grow by a factor"},
		"fixed buckets do not scale":                   {exercise.Scales, chains, "among 100 keys"},
		"but follow the load factor":                   {exercise.LoadFactor, chains, ""},
		"one list does not":                            {exercise.LoadFactor, oneList, "after New(512)"},
		"a table may double":                           {exercise.Grows, doubles, ""},
		"but not start huge":                           {exercise.Grows, startsHuge, "the largest part is `table`, with 1048576"},
		"or count the keys that have left":             {exercise.Grows, neverShrinks, "have come and gone"},
		"a set that makes nothing reuses its slots":    {exercise.ReusesSlots, chains, ""},
		"fresh nodes are no reuse":                     {exercise.ReusesSlots, nodes, "Let a new key take the slot"},
		"doubling allocates only tables":               {exercise.OnlyTables, doubles, ""},
		"a node for each key is more":                  {exercise.OnlyTables, nodes, "in the table's own slots"},
	} {
		t.Run(name, func(t *testing.T) {
			got := check(t, setThat(tc.pay), jobFor(tc.promise))
			if tc.says == "" {
				assert.Nil(t, got.Finding)
				return
			}
			require.NotNil(t, got.Finding, "measured %g", got.Measured)
			assert.Equal(t, failure.Cost, got.Finding.Kind)
			assert.Contains(t, got.Finding.Message, tc.says)
		})
	}
}

func TestOnlyASearchByComparisonIsOrdered(t *testing.T) {
	for name, tc := range map[string]struct {
		place func(key int, present []int) int
		want  report.Status
	}{
		"by rank": {func(key int, present []int) int { rank, _ := slices.BinarySearch(present, key); return rank }, report.Pass},
		"by hash": {func(key int, _ []int) int { return key }, report.Fail},
	} {
		solution := toy(nil).solution()
		solution.Target.New = func(int) checker.Instance {
			var present []int
			words := root[[64]atomic.Int64]()
			return func(op history.Op) history.Result {
				words[tc.place(op.Args[0], present)%len(words)].Load()
				if op.Method == spec.Add {
					present = append(present, op.Args[0])
					slices.Sort(present)
				}
				return history.Result{OK: op.Method == spec.Add}
			}
		}
		assert.Equal(t, tc.want, check(t, solution, jobFor(exercise.Ordered)).Status, name)
	}
}

func TestAWrongResultInALargeSetBreaksThePromise(t *testing.T) {
	got := check(t, toy(oneCounter).solution(), jobFor(exercise.Scales))
	require.NotNil(t, got.Finding)
	assert.Equal(t, failure.Result, got.Finding.Kind)
	assert.Contains(t, got.Finding.Message, "Add(0) returned false")
}
