package register

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// readsDuringWrite is a history in which all the reads, one after another, overlap a Write(1).
func readsDuringWrite(results ...int) history.History {
	h := history.History{Size: 2, Calls: []history.Call{{Op: gen.Call(writer, write, 1), Start: 1, End: 100}}}
	for i, value := range results {
		look := history.Call{Op: gen.Call(1, read), Result: history.Result{Value: value}, Start: 2*i + 2, End: 2*i + 3}
		h.Calls = append(h.Calls, look)
	}
	return h
}

func TestEachRegisterIsJudgedByItsOwnCondition(t *testing.T) {
	for name, tc := range map[string]struct {
		options options
		reads   []int
		title   string // of the violation, if there is one
	}{
		"safe allows any value":         {options{Strength: "safe"}, []int{-5}, ""},
		"safe allows any in range":      {options{Strength: "safe", Values: 8}, []int{7}, ""},
		"safe keeps below the range":    {options{Strength: "safe", Values: 8}, []int{8}, "value out of range"},
		"safe keeps above zero":         {options{Strength: "safe", Values: 8}, []int{-1}, "value out of range"},
		"regular allows new, then old":  {options{Strength: "regular", Values: 8}, []int{1, 0}, ""},
		"regular allows no third value": {options{Strength: "regular", Values: 8}, []int{7}, "not a regular register"},
		"atomic allows old, then new":   {options{}, []int{0, 1}, ""},
		"atomic never goes back":        {options{}, []int{1, 0}, "not linearizable"},
	} {
		t.Run(name, func(t *testing.T) {
			c, h := targetOf(t, tc.options).Condition, readsDuringWrite(tc.reads...)
			if tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(h))
				return
			}
			require.Equal(t, history.Violated, c.Judge(h))
			assert.Equal(t, tc.title, c.Explain(h).Title)
		})
	}
}

func targetOf(t *testing.T, o options) *checker.Target {
	t.Helper()
	text, err := json.Marshal(o)
	require.NoError(t, err)
	family, err := Bind[Register](nil).Under(text)
	require.NoError(t, err)
	return family.Target
}

func TestCallsOutsideTheContractAreInvalid(t *testing.T) {
	for name, op := range map[string]history.Op{
		"the writer reads":       gen.Call(writer, read),
		"a reader writes":        gen.Call(1, write, 1),
		"the value is too large": gen.Call(writer, write, 2),
	} {
		assert.False(t, targetOf(t, options{Values: 2}).Accepts(checker.Scenario{Size: 2, Before: []history.Op{op}}), name)
	}
}
