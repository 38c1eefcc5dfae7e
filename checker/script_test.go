package checker_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
)

// steered is a test as `lockstep test` would run it.
type steered struct {
	fatal
	replay string
	found  *failure.Failure
	runs   int
	err    error
}

func (s *steered) Search(search func(uint64, float64, string) (*failure.Failure, int, error)) {
	s.found, s.runs, s.err = search(1, 0.02, s.replay)
}

func TestAScriptTellsRightFromWrong(t *testing.T) {
	script := checker.Script{Size: 1, Threads: []string{"Take()", "Take()", "Put(1); Put(2)", "Put(3); Take()"}}
	play := func(wrong bool, replay string) *steered {
		test := &steered{replay: replay}
		buffer.Play(test, func(n int) Buffer { return oneCondBuffer(n, wrong) }, script)
		require.Empty(t, test.said)
		require.NoError(t, test.err)
		return test
	}
	right := play(false, "")
	assert.Nil(t, right.found)
	assert.Greater(t, right.runs, 100)

	wrong := play(true, "").found
	require.NotNil(t, wrong)
	assert.Equal(t, failure.Deadlock, wrong.Kind)
	assert.Equal(t, wrong.Message, play(true, wrong.Replay).found.Message)
}

func TestAScriptMakesOnlyItsOwnCalls(t *testing.T) {
	test := new(steered)
	queue.Play(test, func(int) Queue { return new(hastyQueue) }, checker.Script{Threads: []string{"Enqueue(1)", "Enqueue(2)"}, After: "Dequeue()"})
	assert.Equal(t, &steered{runs: test.runs}, test, "no Dequeue meets a held lock")
}

func playing[T any](object checker.Object[T]) func(checker.Test, checker.Script) {
	return func(t checker.Test, script checker.Script) { object.Play(t, object.Model, script) }
}

func TestReadingAScript(t *testing.T) {
	threads := func(calls ...string) checker.Script { return checker.Script{Threads: calls} }
	const read = "cannot choose schedules" // what go test says of a script without a mistake
	for name, tc := range map[string]struct {
		play   func(checker.Test, checker.Script)
		script checker.Script
		want   string
	}{
		"numbers":            {playing(bankObject), threads("Transfer(0, 1, 2); Balance(2)"), read},
		"strings":            {playing(storeObject), threads(`Load("ünï")`, `Delete("")`), read},
		"ids":                {playing(lockObject), threads("Lock(1); Unlock(1)", "Lock(0); Unlock(0)"), read},
		"durations":          {playing(timedLockObject), threads("TryLock(1ms); Unlock(0)"), read},
		"contexts":           {playing(mailboxObject), threads("Receive(ctxA)", "cancel(ctxA)"), read},
		"lists":              {playing(memoryObject), threads("Swap([{0 1} {1 2}])"), read},
		"nothing":            {playing(queue), threads(), "makes no call"},
		"an idle thread":     {playing(queue), threads("Dequeue()", " "), "thread 1 of the script makes no call"},
		"an unknown method":  {playing(queue), threads("Pop()"), "only the methods Enqueue, Dequeue"},
		"no brackets":        {playing(queue), threads("Dequeue"), "Name(arguments)"},
		"too few arguments":  {playing(queue), threads("Enqueue()"), "arguments must be 1"},
		"no semicolon":       {playing(queue), threads("Enqueue(1) Enqueue(2)"), "Enqueue(1) Enqueue(2)"},
		"out of range":       {playing(bankObject), threads("Balance(3)"), "argument 1 cannot be 3; write one of the values from 0 to 2"},
		"a comma":            {playing(queue), threads("Enqueue(1), Enqueue(2)"), "with semicolons between calls"},
		"half a row":         {playing(memoryObject), threads("Swap([{0}])"), "argument 1 cannot be"},
		"a needless size":    {playing(queue), checker.Script{Size: 2, After: "Dequeue()"}, "takes none"},
		"a size that is off": {playing(buffer), checker.Script{Size: -1, After: "Put(1)"}, "Size of -1"},
		"a shared id":        {playing(lockObject), threads("Lock(0); Unlock(0)", "Lock(0); Unlock(0)"), "one id of its own"},
		"a broken contract":  {playing(lockObject), threads("Unlock(0)"), "caller's side"},
	} {
		t.Run(name, func(t *testing.T) {
			var test fatal
			tc.play(&test, tc.script)
			assert.Contains(t, test.said, tc.want)
		})
	}
}

// unseenMailbox takes no step but those of the context that it is given.
type unseenMailbox struct{ queueModel }

func (m *unseenMailbox) Send(item int) { m.Enqueue(item) }

func (m *unseenMailbox) Receive(ctx context.Context) (int, error) {
	err := ctx.Err()
	if item, ok := m.Dequeue(); ok {
		return item, nil
	}
	return 0, err
}

func TestTheStepsOfAContextDoNotPassForTheCodes(t *testing.T) {
	_, err := mailboxObject.Verify(func(int) mailbox { return new(unseenMailbox) }, quick)
	assert.ErrorContains(t, err, "saw no step")
}
