package rcu

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func call(thread int, m history.Method, start, end int) history.Call {
	return history.Call{Op: gen.Call(thread, m), Start: start, End: end}
}

func TestGracePeriods(t *testing.T) {
	waiter, early := call(9, synchronize, 10, 20), call(0, readLock, 1, 2)
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls  calls
		blamed []int
	}{
		"an earlier section must end":      {calls{waiter, early, call(0, readUnlock, 21, 22)}, []int{0, 1}},
		"even one that never does":         {calls{waiter, early}, []int{0, 1}},
		"ReadUnlock need only have begun":  {calls{waiter, early, call(0, readUnlock, 19, history.Never)}, nil},
		"another reader's does not count":  {calls{waiter, early, call(1, readLock, 3, 4), call(1, readUnlock, 11, 12)}, []int{0, 1}},
		"a ReadLock in progress is later":  {calls{waiter, call(0, readLock, 1, 11)}, nil},
		"no moment need be without reader": {calls{waiter, early, call(1, readLock, 11, 12), call(0, readUnlock, 13, 14)}, nil},
		"a waiter that still waits":        {calls{call(9, synchronize, 10, history.Never), early}, nil},
		"a second waiter must wait too":    {calls{call(8, synchronize, 1, 30), call(0, readLock, 2, 3), waiter, call(0, readUnlock, 25, 26)}, []int{2, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			g := Object.Bind(nil).Condition
			if h := (history.History{Calls: tc.calls}); tc.blamed == nil {
				assert.Equal(t, history.Holds, g.Judge(h))
			} else if assert.Equal(t, history.Violated, g.Judge(h)) {
				assert.Equal(t, tc.blamed, g.Explain(h).Blamed)
			}
		})
	}
}

func TestSynchronizeWaitsOnlyForAnOpenSection(t *testing.T) {
	h := history.History{Calls: []history.Call{call(0, readLock, 1, 2), call(1, synchronize, 3, history.Never)}}
	assert.Equal(t, history.Holds, Object.Bind(nil).MayWait(h))
	h.Calls = append(h.Calls, call(0, readUnlock, 4, 5))
	assert.Equal(t, history.Violated, Object.Bind(nil).MayWait(h))
}

func TestScenariosOutsideTheContractAreInvalid(t *testing.T) {
	for name, ops := range map[string][]history.Op{
		"nested":             sections.Sections(0, 2, 2),
		"left open":          sections.Sections(0, 1, 0),
		"never opened":       sections.Sections(0, 0, 1),
		"waiting for itself": {gen.Call(0, readLock), gen.Call(0, synchronize), gen.Call(0, readUnlock)},
	} {
		assert.False(t, sections.Valid(checker.Scenario{Size: 1, Threads: [][]history.Op{ops}}), name)
	}
}
