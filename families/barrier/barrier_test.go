package barrier

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/hardware/timed"
	"lockstep/hardware/workload"
)

const never = history.Never

func call(thread, start, end int) history.Call {
	return history.Call{Op: gen.Call(thread, await), Start: start, End: end}
}

func of(n int, calls ...history.Call) history.History { return history.History{Size: n, Calls: calls} }

func TestNobodyLeavesBeforeAllHaveArrived(t *testing.T) {
	for name, tc := range map[string]struct {
		history history.History
		says    string // empty if it is legal
	}{
		"one thread never waits":         {of(1, call(0, 1, 2), call(0, 3, 4)), ""},
		"all overlap":                    {of(3, call(0, 1, 5), call(1, 2, 6), call(2, 3, 4)), ""},
		"one may run a round ahead":      {of(2, call(1, 4, 8), call(0, 1, 5), call(1, 2, 3), call(0, 6, 7)), ""},
		"an unfinished call has arrived": {of(2, call(0, 1, never), call(1, 2, 3)), ""},
		"one thread comes too late":      {of(3, call(0, 1, 3), call(2, 2, 6), call(1, 4, 5)), "Await(0) returned from round 1 while thread 1"},
		"one thread never comes":         {of(3, call(0, 1, 4), call(1, 2, 3)), "Await(1) returned from round 1 while thread 2"},
		"an arrival counts only once":    {of(2, call(0, 1, 6), call(1, 2, 3), call(1, 4, 5)), "Await(1) returned from round 2 while thread 0"},
	} {
		t.Run(name, func(t *testing.T) {
			condition := Object.Bind(nil).Condition
			if tc.says == "" {
				assert.Equal(t, history.Holds, condition.Judge(tc.history))
				return
			}
			require.Equal(t, history.Violated, condition.Judge(tc.history))
			assert.Contains(t, condition.Explain(tc.history).Message, tc.says)
		})
	}
}

func TestACallMayWaitOnlyForAMissingThread(t *testing.T) {
	target := Object.Bind(nil)
	assert.Equal(t, history.Holds, target.MayWait(of(3, call(0, 1, never), call(1, 2, never))))
	assert.Equal(t, history.Holds, target.MayWait(of(2, call(0, 1, 4), call(1, 2, 3), call(1, 5, never))))

	leftBehind := of(2, call(1, 2, 3), call(0, 1, never), call(1, 4, never))
	assert.Equal(t, history.Violated, target.MayWait(leftBehind))
	why, _ := overdue(target.Spec, leftBehind)
	assert.Contains(t, why, "round 1, so thread 0")
}

func TestScenariosGiveEveryThreadTheSameRounds(t *testing.T) {
	r, sizes := rand.New(rand.NewPCG(1, 2)), map[int]bool{}
	for range 2000 {
		s := generate(r, checker.Shape{Threads: 2 + r.IntN(5), Calls: 1 + r.IntN(4)})
		require.Len(t, s.Threads, s.Size)
		for _, ops := range s.Threads {
			require.Len(t, ops, len(s.Threads[0]))
		}
		sizes[s.Size] = true
	}
	for n := 2; n <= 17; n++ {
		assert.True(t, sizes[n], "no barrier for %d threads", n)
	}
}

func TestThreadsThatAreStoppedLeaveNobodyWaiting(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		slice := timed.Slice{New: Object.Bind(newBaseline).New, Workload: Bind(newBaseline).Workloads[0], Threads: threads, Duration: time.Millisecond}
		throughput, finding := slice.Run(nil)
		assert.Nil(t, finding)
		assert.Positive(t, throughput)
	}
}

func TestTheAuditSeesAThreadThatDoesNotWait(t *testing.T) {
	run := begin(nil, 2, nil)
	run.Rounds[0](workload.Core{Call: func(history.Op) history.Result { return history.Result{} }})
	assert.ErrorContains(t, run.Audit(nil), "thread 0 left round 1 before thread 1")
}
