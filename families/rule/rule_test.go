package rule

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// atMost is broken by a history with more calls than that.
func atMost(calls int, title string) Func {
	return func(h history.History) *history.Explanation {
		if len(h.Calls) > calls {
			return Breach(title, "", calls)
		}
		return nil
	}
}

type exclusive struct{ Func }

func (exclusive) Kind(history.History) failure.Kind { return failure.Exclusion }

func TestTheFirstOfBothThatIsBrokenSpeaks(t *testing.T) {
	both := Both{First: atMost(2, "first"), Second: exclusive{atMost(1, "second")}}
	of := func(calls int) history.History { return history.History{Calls: make([]history.Call, calls)} }
	assert.Equal(t, history.Holds, both.Judge(of(1)))
	for title, tc := range map[string]struct {
		calls int
		kind  failure.Kind
	}{"second": {2, failure.Exclusion}, "first": {3, failure.Consistency}} {
		assert.Equal(t, history.Violated, both.Judge(of(tc.calls)))
		assert.Equal(t, title, both.Explain(of(tc.calls)).Title)
		assert.Equal(t, tc.kind, both.Kind(of(tc.calls)))
	}
}

func TestEachTargetKeepsBuffersOfItsOwn(t *testing.T) {
	once := Keeping(func(seen *int, _ *history.Spec, _ history.History) *history.Explanation {
		if *seen++; *seen > 1 {
			return Breach("again", "")
		}
		return nil
	})
	first, second := once(nil), once(nil)
	assert.Equal(t, history.Holds, first.Judge(history.History{}))
	assert.Equal(t, history.Holds, second.Judge(history.History{}))
	assert.Equal(t, history.Violated, first.Judge(history.History{}))
}

func TestCallsAreOrderedAndCounted(t *testing.T) {
	h := history.History{Calls: []history.Call{{Start: 4, End: history.Never}, {Start: 1, End: 6}, {Op: history.Op{Method: 1}, Start: 2, End: 3}}}
	assert.Equal(t, []int{1, 2, 0}, ByStart([]int{9, 9}, h))
	returned, pending := Tally(h, 0)
	assert.Equal(t, []int{1, 1}, []int{returned, pending})
}

func TestAdviceIsForOneKind(t *testing.T) {
	advice := Advice(failure.Race, "Lock it.")
	assert.Equal(t, "Lock it.", advice(&failure.Failure{Kind: failure.Race}))
	assert.Empty(t, advice(&failure.Failure{Kind: failure.Deadlock}))
}
