package blocking

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
)

func puts(item int) history.Call {
	return history.Call{Op: history.Op{Method: put, Args: history.Args{item}}}
}

func takes(item int) history.Call {
	return history.Call{Op: history.Op{Method: take}, Result: history.Result{Value: item}}
}

func pending(c history.Call) history.Call { return history.Call{Op: c.Op, End: history.Never} }

// inTurn makes a history in which each call starts after the one before.
func inTurn(capacity int, calls ...history.Call) history.History {
	for i := range calls {
		calls[i].Thread, calls[i].Start, calls[i].End = i, 2*i+1, max(calls[i].End, 2*i+2)
	}
	return history.History{Size: capacity, Calls: calls}
}

func targetOf(t *testing.T, options string) *checker.Target {
	t.Helper()
	family, err := Bind[Queue](nil).Under(json.RawMessage(options))
	require.NoError(t, err)
	return family.Target
}

const anyOrder = `{"any_order": true}`

func TestModels(t *testing.T) {
	for name, tc := range map[string]struct {
		history.History
		queue, pool history.Verdict
	}{
		"the oldest item may leave":        {inTurn(2, puts(5), puts(3), takes(5)), history.Holds, history.Holds},
		"only a pool may reorder":          {inTurn(2, puts(5), puts(3), takes(3)), history.Violated, history.Holds},
		"an item leaves once":              {inTurn(2, puts(5), puts(3), takes(5), takes(5)), history.Violated, history.Violated},
		"a repeated item leaves twice":     {inTurn(2, puts(5), puts(5), takes(5), takes(5)), history.Holds, history.Holds},
		"the capacity is no item":          {inTurn(2, puts(5), takes(2)), history.Violated, history.Violated},
		"a Put does not return when full":  {inTurn(1, puts(5), puts(3)), history.Violated, history.Violated},
		"a pending Take may have had room": {inTurn(1, puts(5), pending(takes(0)), puts(3)), history.Holds, history.Holds},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, tc.queue, targetOf(t, "").Condition.Judge(tc.History))
			assert.Equal(t, tc.pool, targetOf(t, anyOrder).Condition.Judge(tc.History))
		})
	}
}

func TestWaiting(t *testing.T) {
	for name, tc := range map[string]struct {
		history.History
		want history.Verdict
	}{
		"Take waits when empty":     {inTurn(1, puts(5), takes(5), pending(takes(0))), history.Holds},
		"Put waits when full":       {inTurn(1, puts(5), pending(puts(3)), pending(puts(4))), history.Holds},
		"Take has an item":          {inTurn(2, pending(takes(0)), puts(5)), history.Violated},
		"Put has room":              {inTurn(2, puts(5), pending(puts(3))), history.Violated},
		"the two sides never sleep": {inTurn(1, pending(takes(0)), pending(puts(3))), history.Violated},
	} {
		t.Run(name, func(t *testing.T) {
			queue := targetOf(t, "")
			assert.Equal(t, tc.want, queue.MayWait(tc.History))
			assert.Equal(t, tc.want, history.MayWait(targetOf(t, anyOrder).Spec, tc.History))
			why, _ := Object.Overdue(queue.Spec, tc.History)
			assert.Equal(t, tc.want == history.Violated, why != "")
		})
	}
}

// finishes plays a scenario on the model, in a random order of the calls that need not wait.
func finishes(s checker.Scenario, r *rand.Rand) bool {
	queue := &Model{Capacity: s.Size}
	for _, scripts := range [][][]history.Op{{s.Before}, slices.Clone(s.Threads), {s.After}} {
		for len(slices.Concat(scripts...)) > 0 {
			r.Shuffle(len(scripts), func(i, j int) { scripts[i], scripts[j] = scripts[j], scripts[i] })
			i := slices.IndexFunc(scripts, func(ops []history.Op) bool {
				return len(ops) > 0 && (ops[0].Method == put && !queue.Full() || ops[0].Method == take && len(queue.Items) > 0)
			})
			if i < 0 {
				return false
			}
			Object.On(queue)(scripts[i][0])
			scripts[i] = scripts[i][1:]
		}
	}
	return true
}

func TestScenariosFinishWhenAskedTo(t *testing.T) {
	r, target, waiting := checker.NewRand(1, "test"), Object.Bind(nil), 0
	for range 2000 {
		shape := checker.Shape{Threads: 2 + r.IntN(4), Calls: 1 + r.IntN(8), Contended: r.IntN(8) == 0}
		if !finishes(target.Generate(r, shape), r) {
			waiting++
		}
		shape.Finishing = true
		s := target.Generate(r, shape)
		require.True(t, finishes(s, r), "%+v", s)
	}
	assert.Positive(t, waiting)
}
