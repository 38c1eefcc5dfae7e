package network

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
)

func leaves(m history.Method, wire, start, end int) history.Call {
	return history.Call{Op: history.Op{Method: m}, Result: history.Result{Value: wire}, Start: start, End: end}
}

func token(wire, start, end int) history.Call { return leaves(traverse, wire, start, end) }
func anti(wire, start, end int) history.Call  { return leaves(antitraverse, wire, start, end) }

func targetOf(t *testing.T, options string) *checker.Target {
	t.Helper()
	family, err := Bind(newBaseline).Under(json.RawMessage(options))
	require.NoError(t, err)
	return family.Target
}

const withAntitokens = `{"antitokens": true}`

func TestStepProperty(t *testing.T) {
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls
		complaint string
	}{
		"tokens go round the wires":            {calls{token(0, 1, 2), token(1, 3, 4), token(2, 5, 6), token(3, 7, 8), token(0, 9, 10)}, ""},
		"a lone token skips no wire":           {calls{token(0, 1, 2), token(2, 3, 4)}, "had to leave on wire 1, not 2"},
		"it need not be linearizable":          {calls{token(2, 2, 3), token(0, 4, 5), token(1, 1, 6)}, ""},
		"a later token mends nothing":          {calls{token(1, 1, 2), token(0, 3, 4)}, "[0 1 0 0]"},
		"overlapping tokens part":              {calls{token(0, 1, 3), token(0, 2, 4)}, "demands [1 1 0 0]"},
		"a pending token keeps it busy":        {calls{token(3, 2, 3), token(0, 1, history.Never)}, ""},
		"a wire must exist even then":          {calls{token(4, 2, 3), token(0, 1, history.Never)}, "wires are 0 to 3"},
		"an anti-token takes the latest back":  {calls{token(0, 1, 2), anti(0, 3, 4), anti(3, 5, 6)}, ""},
		"an anti-token is not a token":         {calls{anti(0, 1, 2)}, "demands [0 0 0 -1]"},
		"a pair may cancel on whichever wire":  {calls{token(2, 1, 3), anti(2, 2, 4)}, ""},
		"but not on two different ones at all": {calls{token(0, 1, 3), anti(3, 2, 4)}, "tokens less anti-tokens"},
	} {
		t.Run(name, func(t *testing.T) {
			h, condition := history.History{Size: 4, Calls: tc.calls}, targetOf(t, withAntitokens).Condition
			require.Equal(t, tc.complaint == "", condition.Judge(h) == history.Holds)
			if tc.complaint != "" {
				assert.Contains(t, condition.Explain(h).Message, tc.complaint)
				assert.NotEmpty(t, condition.Explain(h).Blamed)
			}
		})
	}
}

func TestOneCounterMeetsEveryScenario(t *testing.T) {
	r := checker.NewRand(1, "test")
	for _, options := range []string{"", withAntitokens} {
		target := targetOf(t, options)
		scenarios := target.Sequential(r)
		for range 200 {
			scenarios = append(scenarios, target.Generate(r, checker.Shape{Threads: 3, Calls: 3, Contended: r.IntN(4) == 0}))
		}
		for _, s := range scenarios {
			h, object := history.History{Size: s.Size}, target.New(s.Size)
			for i, op := range s.All() {
				h.Calls = append(h.Calls, history.Call{Op: op, Result: object(op), Start: 2*i + 1, End: 2*i + 2})
			}
			require.Equal(t, history.Holds, target.Condition.Judge(h))
		}
	}
}
