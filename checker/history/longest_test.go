package history_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/spec"
)

func TestTheLongestLegalOrder(t *testing.T) {
	type placed = []failure.Placed
	for name, tc := range map[string]struct {
		condition    history.Condition
		calls        []history.Call
		order, stuck placed
	}{
		"of equals, it leaves out the call that is blamed": {
			history.Linearizable(spec.Queue),
			[]history.Call{by(0, spec.Enqueue, 1).at(1, 2), by(0, spec.Dequeue).item(1).at(3, 6), by(1, spec.Dequeue).item(1).at(4, 5)},
			placed{{Text: "Enqueue(1)", Then: "the queue held [1]"}, {Thread: 1, Text: "Dequeue() → 1", Then: "the queue was empty"}},
			placed{{Text: "Dequeue() → 1", Then: "had to return empty, not 1"}},
		},
		"it has a running call that another needs": {
			history.Linearizable(spec.Queue),
			[]history.Call{by(1, spec.Enqueue, 1).at(1, 9), by(0, spec.Dequeue).item(1).at(2, 3), by(0, spec.Dequeue).item(2).at(4, 5)},
			placed{{Thread: 1, Text: "Enqueue(1)", Running: true, Then: "the queue held [1]"}, {Text: "Dequeue() → 1", Then: "the queue was empty"}},
			placed{{Text: "Dequeue() → 2", Then: "had to return empty, not 2"}},
		},
		"a weaker condition has one too": {
			history.SequentiallyConsistent(spec.Queue),
			inTurn(by(0, spec.Enqueue, 1), by(0, spec.Dequeue).item(2), by(0, spec.Dequeue).item(3)),
			placed{{Text: "Enqueue(1)", Then: "the queue held [1]"}},
			placed{{Text: "Dequeue() → 2", Then: "had to return 1, not 2"}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			longest := tc.condition.Explain(history.History{Calls: tc.calls}).Longest
			require.NotNil(t, longest)
			assert.Equal(t, failure.LegalOrder{Start: "the queue was empty", Calls: tc.order, Stuck: tc.stuck}, longest.LegalOrder)
		})
	}
}

func TestALongOrderListsItsEnd(t *testing.T) {
	calls := append(longRun(50), by(0, spec.Dequeue).item(7))
	longest := history.Linearizable(spec.Queue).Explain(history.History{Calls: inTurn(calls...)}).Longest
	require.NotNil(t, longest)
	assert.Equal(t, 60, longest.Skipped)
	assert.Equal(t, "the queue held [10, 11, 12, 13, … 32 more …, 46, 47, 48, 49]", longest.Start)
	assert.Len(t, longest.Calls, 40)
}
