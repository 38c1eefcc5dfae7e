package history_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

type call history.Call

func by(thread int, m history.Method, args ...int) call {
	c := call{Op: history.Op{Thread: thread, Method: m}}
	copy(c.Args[:], args)
	return c
}

func (c call) item(v int) call  { c.Result = history.Result{Value: v, OK: true}; return c }
func (c call) value(v int) call { c.Result = history.Result{Value: v}; return c }
func (c call) yes() call        { c.Result.OK = true; return c }

func (c call) at(start, end int) history.Call {
	c.Start, c.End = start, end
	return history.Call(c)
}

func inTurn(calls ...call) (timed []history.Call) {
	for i, c := range calls {
		timed = append(timed, c.at(2*i+1, 2*i+2))
	}
	return timed
}

// longRun enqueues n items and dequeues them again.
func longRun(n int) (calls []call) {
	for i := range n {
		calls = append(calls, by(0, spec.Enqueue, i))
	}
	for i := range n {
		calls = append(calls, by(0, spec.Dequeue).item(i))
	}
	return calls
}

func TestExplanations(t *testing.T) {
	const never = history.Never
	type calls = []history.Call
	queue, set, register := history.Linearizable(spec.Queue), history.Linearizable(spec.Set), history.Linearizable(spec.Register)
	skipsAnItem := longRun(1500)
	skipsAnItem[2000] = skipsAnItem[2001]

	for name, tc := range map[string]struct {
		condition history.Condition
		calls     calls
		culprit   int
		message   string
	}{
		"a finished enqueue is missed": {
			queue, calls{by(0, spec.Enqueue, 1).at(1, 6), by(1, spec.Enqueue, 2).at(2, 3), by(1, spec.Dequeue).at(4, 5)}, 2,
			"Enqueue(2) had returned before Dequeue() began, and Enqueue(1) had begun and not yet returned, so the queue held [2] or [1, 2] or [2, 1], and Dequeue() had to return 1 or 2, not empty.",
		},
		"an item is handed out twice": {
			queue, calls{by(0, spec.Enqueue, 1).at(1, 2), by(0, spec.Dequeue).item(1).at(3, 6), by(1, spec.Dequeue).item(1).at(4, 5)}, 1,
			"Two calls returned 1, which the queue can hand out only once. Enqueue(1) had returned before thread 0's Dequeue() began, and thread 1's Dequeue() returned 1 while thread 0's Dequeue() ran, so the queue was empty, and thread 0's Dequeue() had to return empty, not 1.",
		},
		"an item is made up": {
			queue, inTurn(by(0, spec.Enqueue, 1), by(0, spec.Dequeue).item(0)), 1,
			"Nobody had put 0 into the queue. Enqueue(1) had returned before Dequeue() began, so the queue held [1], and Dequeue() had to return 1, not 0.",
		},
		"the first call is wrong": {
			set, inTurn(by(0, spec.Contains, 4).yes()), 0,
			"The set was empty, so Contains(4) had to return false, not true.",
		},
		"a key is added twice": {
			set, calls{by(0, spec.Add, 4).yes().at(1, 3), by(1, spec.Add, 4).yes().at(2, 4)}, 1,
			"Thread 0's Add(4) returned true while thread 1's Add(4) ran, so the set held {4}, and thread 1's Add(4) had to return false, not true.",
		},
		"the premise has the Remove between two Adds": {
			set, inTurn(by(0, spec.Add, 9).yes(), by(0, spec.Add, 4).yes(), by(1, spec.Remove, 4).yes(), by(1, spec.Add, 4).yes(), by(2, spec.Add, 4).yes()), 4,
			"Add(9) → true, thread 0's Add(4) → true, Remove(4) → true and thread 1's Add(4) → true had returned before thread 2's Add(4) began, so the set held {4, 9}, and thread 2's Add(4) had to return false, not true.",
		},
		"one of two like reads is in the premise": {
			register, calls{by(0, spec.Write, 1).at(1, never), by(1, spec.Read).value(1).at(2, 3), by(3, spec.Read).value(1).at(4, 5), by(2, spec.Read).at(6, 7)}, 3,
			"Read(3) → 1 had returned before Read(2) began, and Write(0, 1) had begun and not yet returned, so the register held 1, and Read(2) had to return 1, not 0.",
		},
		"an atomic read is torn": {
			register, calls{by(0, spec.Write, 12).at(1, 4), by(1, spec.Read).value(8).at(2, 3)}, 1,
			"The read is torn: 8 mixes parts of 0 and 12. Write(0, 12) had begun and not yet returned, so the register held 0 or 12, and Read(1) had to return 0 or 12, not 8.",
		},
		"a stack acts as a queue": {
			history.Linearizable(spec.Stack), inTurn(by(0, spec.Push, 1), by(0, spec.Push, 2), by(0, spec.Pop).item(1)), 2,
			"Push(1) and Push(2) had returned before Pop() began, so the stack held [1, 2], and Pop() had to return 2, not 1.",
		},
		"a long run skips an item": {
			queue, inTurn(skipsAnItem...), 2000,
			"Enqueue(500) and Enqueue(501) had returned before the 501st Dequeue() began, and there had been 1998 other updates, so the queue held [500, 501, 502, 503, … 992 more …, 1496, 1497, 1498, 1499], and the 501st Dequeue() had to return 500, not 501.",
		},
		"an update is lost": {
			history.Linearizable(spec.Counter), calls{by(0, spec.Next).at(1, 4), by(1, spec.Next).at(2, 3)}, 0,
			"Two calls returned 0, which the counter can hand out only once. Next(1) returned 0 while Next(0) ran, so the counter was at 1, and Next(0) had to return 1, not 0.",
		},
		"two threads hold a lock": {
			history.Linearizable(mutex), calls{by(0, lock).at(1, 3), by(1, lock).at(2, 4)}, 1,
			"Lock(0) returned while Lock(1) ran, so the lock was held by thread 0, and Lock(1) had to wait, not return.",
		},
		"reads go from new to old": {
			register, calls{by(0, spec.Write, 1).at(1, never), by(1, spec.Read).value(1).at(2, 3), by(2, spec.Read).at(4, 5)}, 2,
			"Read(1) → 1 had returned before Read(2) began, and Write(0, 1) had begun and not yet returned, so the register held 1, and Read(2) had to return 1, not 0.",
		},
		"a pool has a choice": {
			history.Linearizable(pool), inTurn(by(0, 0, 1), by(0, 0, 2), by(0, 0, 3), by(0, 1).value(2), by(1, 1).value(2)), 4,
			"Two calls returned 2, which the pool can hand out only once. Put(1), Put(2), Put(3) and thread 0's Take() → 2 had returned before thread 1's Take() began, so the pool held [1, 3], and thread 1's Take() had to return 1 or 3, not 2.",
		},
		"a thread misses its own write": {
			history.SequentiallyConsistent(spec.Register), inTurn(by(0, spec.Write, 1), by(0, spec.Read)), 1,
			"No legal order keeps each thread's calls in their own order. The best attempt starts with Write(0, 1). After that the register held 1, so Read(0) had to return 1, not 0.",
		},
		"a counter skips a number": {
			history.QuiescentlyConsistent(spec.Counter), calls{by(0, spec.Next).value(2).at(1, 3), by(1, spec.Next).at(2, 4)}, 0,
			"No legal order keeps calls in order when the counter was idle between them. The best attempt starts with Next(1) → 0. After that the counter was at 1, so Next(0) had to return 1, not 2.",
		},
		"a safe read is stale": {
			history.SafeRegister(), inTurn(by(0, spec.Write, 1), by(1, spec.Read)), 1,
			"Write(0, 1) was the last Write to return before Read(1) began, and no Write overlapped it, so it had to return 1, not 0.",
		},
		"a regular read is torn": {
			history.RegularRegister(), calls{by(0, spec.Write, 3).at(1, 4), by(1, spec.Read).value(2).at(2, 3)}, 1,
			"The read is torn: 2 mixes parts of 0 and 3. No Write had returned before Read(1) began, and only Write(0, 3) overlapped it, so it had to return 0 or 3, not 2.",
		},
	} {
		t.Run(name, func(t *testing.T) {
			h := history.History{Calls: tc.calls}
			require.Equal(t, history.Violated, tc.condition.Judge(h))
			explanation := tc.condition.Explain(h)
			assert.Equal(t, tc.message, explanation.Message)
			assert.Equal(t, tc.culprit, explanation.Blamed[0])
		})
	}
}

func TestAnIndexIsNotTakenForAnItem(t *testing.T) {
	vector := &history.Spec{
		Name: "vector", Methods: []history.Signature{{Name: "Push", Args: 1, Returns: history.Int}},
		Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
			return append(s, op.Args[0]), history.Result{Value: len(s)}, true
		},
	}
	message := history.Linearizable(vector).Explain(history.History{Calls: inTurn(by(0, 0, 7).value(0), by(0, 0, 8).value(1), by(0, 0, 9).value(1))}).Message
	assert.Contains(t, message, "had to return 2")
	assert.NotContains(t, message, "Nobody had put")
}
