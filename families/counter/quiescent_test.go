package counter

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
)

func TestQuiescentConsistency(t *testing.T) {
	family, err := Bind[Counter](nil).Under(json.RawMessage(`{"quiescent": true}`))
	require.NoError(t, err)
	next := func(number, start, end int) history.Call {
		return history.Call{Result: history.Result{Value: number}, Start: start, End: end}
	}
	for name, tc := range map[string]struct {
		calls     []history.Call
		complaint string
	}{
		"a busy counter may go back":  {[]history.Call{next(2, 2, 3), next(0, 4, 5), next(1, 1, 6)}, ""},
		"an idle one may not":         {[]history.Call{next(1, 1, 2), next(0, 3, 4)}, "returned 1, and nobody had got 0"},
		"no number is given twice":    {[]history.Call{next(0, 1, 3), next(0, 2, 4)}, "Two calls returned 0"},
		"a pending call fills a gap":  {[]history.Call{next(1, 2, 3), next(0, 1, history.Never)}, ""},
		"but it fills no more than 1": {[]history.Call{next(2, 2, 3), next(0, 1, history.Never)}, "No legal order"},
	} {
		t.Run(name, func(t *testing.T) {
			h, condition := history.History{Calls: tc.calls}, family.Target.Condition
			require.Equal(t, tc.complaint == "", condition.Judge(h) == history.Holds)
			if tc.complaint != "" {
				assert.Contains(t, condition.Explain(h).Message, tc.complaint)
			}
		})
	}
}
