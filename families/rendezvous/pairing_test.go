package rendezvous

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const never = history.Never

func puts(item, start, end int) history.Call {
	return history.Call{Op: gen.Call(0, put, item), Start: start, End: end}
}

func takes(item, start, end int) history.Call {
	return history.Call{Op: gen.Call(0, take), Result: history.Result{Value: item}, Start: start, End: end}
}

type calls = []history.Call

func TestEachCallOverlapsItsPartner(t *testing.T) {
	for name, tc := range map[string]struct {
		calls calls
		title string
	}{
		"two that overlap":              {calls{puts(7, 1, 3), takes(7, 2, 4)}, ""},
		"the Put may be yet to return":  {calls{puts(7, 1, never), takes(7, 2, 4)}, ""},
		"and so may the Take":           {calls{puts(7, 1, 3), takes(0, 2, never)}, ""},
		"but it must have begun":        {calls{puts(7, 1, 2), takes(0, 3, never)}, "Put does not wait"},
		"and serves only one":           {calls{puts(7, 1, 4), puts(8, 2, 5), takes(0, 3, never)}, "Put does not wait"},
		"an item is not stored":         {calls{puts(7, 1, 2), takes(7, 3, 4)}, "Put does not wait"},
		"nor taken before it is put":    {calls{takes(7, 1, 2), puts(7, 3, never)}, "an item from nowhere"},
		"nor handed to two that wanted": {calls{puts(7, 1, 6), takes(7, 2, 4), takes(7, 3, 5)}, "an item is taken twice"},
	} {
		h, p := history.History{Calls: tc.calls}, Object.Bind(nil).Condition
		assert.Equal(t, tc.title, p.Explain(h).Title, name)
		assert.Equal(t, tc.title == "", p.Judge(h) == history.Holds, name)
	}
}

func TestOnlyUnservedCallsOfOneKindMayWait(t *testing.T) {
	for name, tc := range map[string]struct {
		calls   calls
		overdue bool
	}{
		"two Puts":              {calls{puts(7, 1, never), puts(8, 2, never)}, false},
		"a Take after a pair":   {calls{puts(7, 1, 3), takes(7, 2, 4), takes(0, 5, never)}, false},
		"a Put beside a Take":   {calls{puts(7, 1, never), takes(0, 2, never)}, true},
		"a Put that was taken":  {calls{puts(7, 1, never), takes(7, 2, 3)}, true},
		"a Take that was given": {calls{puts(7, 1, 3), takes(0, 2, never)}, true},
	} {
		_, got := overdue(nil, history.History{Calls: tc.calls})
		assert.Equal(t, tc.overdue, got, name)
	}
}
