package register

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
)

// readsDuringWrite is a history in which all the reads, one after another, overlap a Write(1).
func readsDuringWrite(results ...int) history.History {
	h := history.History{Size: 2, Calls: []history.Call{{Op: gen.Call(writer, spec.Write, 1), Start: 1, End: 100}}}
	for i, value := range results {
		read := history.Call{Op: gen.Call(1, spec.Read), Result: history.Result{Value: value}, Start: 2*i + 2, End: 2*i + 3}
		h.Calls = append(h.Calls, read)
	}
	return h
}

func TestEachRegisterIsJudgedByItsOwnCondition(t *testing.T) {
	for name, tc := range map[string]struct {
		bounds exercise.Bounds
		reads  []int
		title  string // of the violation, if there is one
	}{
		"safe allows any value":         {exercise.Bounds{Strength: exercise.Safe}, []int{-5}, ""},
		"safe allows any in range":      {exercise.Bounds{Strength: exercise.Safe, Values: 8}, []int{7}, ""},
		"safe keeps below the range":    {exercise.Bounds{Strength: exercise.Safe, Values: 8}, []int{8}, "value out of range"},
		"safe keeps above zero":         {exercise.Bounds{Strength: exercise.Safe, Values: 8}, []int{-1}, "value out of range"},
		"regular allows new, then old":  {exercise.Bounds{Strength: exercise.Regular, Values: 8}, []int{1, 0}, ""},
		"regular allows no third value": {exercise.Bounds{Strength: exercise.Regular, Values: 8}, []int{7}, "not a regular register"},
		"atomic allows old, then new":   {exercise.Bounds{}, []int{0, 1}, ""},
		"atomic never goes back":        {exercise.Bounds{}, []int{1, 0}, "not linearizable"},
	} {
		t.Run(name, func(t *testing.T) {
			c, h := condition(tc.bounds), readsDuringWrite(tc.reads...)
			if tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(h))
				return
			}
			require.Equal(t, history.Violated, c.Judge(h))
			assert.Equal(t, tc.title, c.Explain(h).Title)
		})
	}
}

func TestScenariosKeepTheContract(t *testing.T) {
	r := checker.NewRand(1, t.Name())
	for _, bounds := range []exercise.Bounds{{}, {Values: 2}, {Values: 8}, {Threads: 2}, {ManyWriters: true}} {
		g := scenarios{bounds}
		all := g.sequential(r)
		for range 300 {
			all = append(all, g.generate(r, checker.Shape{Threads: 2 + r.IntN(5), Calls: 1 + r.IntN(20), Contended: gen.OneIn(r, 4)}))
		}
		for _, s := range all {
			require.True(t, g.valid(s), "%+v within %+v", s, bounds)
		}
	}
}

func TestCallsOutsideTheContractAreInvalid(t *testing.T) {
	for name, op := range map[string]history.Op{
		"the writer reads":       gen.Call(writer, spec.Read),
		"a reader writes":        gen.Call(1, spec.Write, 1),
		"the value is too large": gen.Call(writer, spec.Write, 2),
		"there is no CAS":        gen.Call(writer, spec.CAS, 0, 1),
	} {
		assert.False(t, scenarios{exercise.Bounds{Values: 2}}.valid(checker.Scenario{Size: 2, Before: []history.Op{op}}), name)
	}
}
