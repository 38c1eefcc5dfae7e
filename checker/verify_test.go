package checker_test

import (
	"fmt"
	"runtime"
	gosync "sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/progress"
	"lockstep/checker/sim/sync"
)

type verifier func(wrong bool, o checker.Options) (*failure.Failure, error)

func verifying[T any](object checker.Object[T], newObject func(size int, wrong bool) T) verifier {
	return func(wrong bool, o checker.Options) (*failure.Failure, error) {
		return object.Verify(func(size int) T { return newObject(size, wrong) }, o)
	}
}

func TestADescriptionAloneTellsRightFromWrong(t *testing.T) {
	for name, tc := range map[string]struct {
		verify verifier
		title  string
		calls  int    // at most, once it is shrunk
		shows  string // in its text
	}{
		"a queue": {
			verifying(queue, func(_ int, wrong bool) Queue { return &lapsingQueue{wrong: wrong} }),
			"not linearizable", 3, "Two calls returned 1",
		},
		"a queue whose last write comes after its effect": {
			verifying(queue, newLinkedQueue), "not linearizable", 5, "had to return",
		},
		"a blocking queue": {verifying(buffer, oneCondBuffer), "deadlock", 6, "is blocked"},
		"a lock": {
			verifying(lockObject, func(_ int, wrong bool) locker { return &peterson{wrong: wrong} }),
			"not linearizable", 4, "had to wait",
		},
		"a timed lock": {
			verifying(timedLockObject, func(_ int, wrong bool) timedLocker { return &timedLock{wrong: wrong} }),
			"gives up too soon", 3, "must keep trying",
		},
		"a lock for each key": {
			verifying(keyedLockObject, func(_ int, wrong bool) keyedLocker { return &keyedLock{wrong: wrong} }),
			"not linearizable", 4, "Lock(2) had to wait",
		},
		"a queue with contexts": {
			verifying(mailboxObject, func(_ int, wrong bool) mailbox {
				return &condMailbox{changed: sync.NewCond(new(sync.Mutex)), wrong: wrong}
			}),
			"deadlock", 2, "(ctx",
		},
		"a bank": {
			verifying(bankObject, func(_ int, wrong bool) bank { return &lockedBank{ledger: ledger{5, 5, 5}, wrong: wrong} }),
			"not linearizable", 3, "Transfer(0, ",
		},
		"transactions": {
			verifying(memoryObject, func(_ int, wrong bool) memory { return &lockedMemory{wrong: wrong} }),
			"not linearizable", 2, "Swap([{0 ",
		},
		"a map of strings": {
			verifying(storeObject, func(_ int, wrong bool) store { return &lockedStore{shelf: shelf{}, wrong: wrong} }),
			"not linearizable", 3, `Save("a", "x")`,
		},
		"a choice": {
			verifying(bagObject, func(_ int, wrong bool) Queue { return &stackBag{wrong: wrong} }),
			"not linearizable", 4, "had to return",
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(3) {
				found, err := tc.verify(false, checker.Options{Seed: seed, Effort: 0.02})
				require.NoError(t, err, "seed %d", seed)
				require.Nil(t, found, "seed %d", seed)
			}
			found, err := tc.verify(true, checker.Options{Effort: 0.2})
			require.NoError(t, err)
			require.NotNil(t, found)
			assert.Equal(t, tc.title, found.Title)
			assert.LessOrEqual(t, found.Trace.Calls, tc.calls)
			assert.Contains(t, found.Text(), tc.shows)

			again, err := tc.verify(true, checker.Options{Replay: found.Replay})
			require.NoError(t, err)
			found.FoundIn = 0
			assert.Equal(t, found, again)
			mended, err := tc.verify(false, checker.Options{Replay: found.Replay})
			require.NoError(t, err)
			assert.Nil(t, mended)
		})
	}
}

func newLockedQueue(int) Queue { return new(lockedQueue) }

func TestATokenNamesThePromiseThatItIsFor(t *testing.T) {
	promises := []checker.Promise{progress.StarvationFree, progress.LockFree.On("Dequeue")}
	found, err := queue.Verify(newLockedQueue, quick, promises[1])
	require.NoError(t, err)
	require.NotNil(t, found)

	again, err := queue.Verify(newLockedQueue, checker.Options{Replay: found.Replay}, promises...)
	require.NoError(t, err)
	found.FoundIn = 0
	assert.Equal(t, found, again)

	for _, token := range []string{found.Replay, "schedules", "schedules:", "schedules:abc"} {
		_, err = queue.Verify(newLockedQueue, checker.Options{Replay: token})
		assert.ErrorIs(t, err, failure.ErrBadToken, token)
	}
}

// unseenQueue has no stand-in, so the scheduler runs each call as one step.
type unseenQueue struct{ queueModel }

// halfSeenQueue takes steps, but not for all that it shares.
type halfSeenQueue struct {
	lockedQueue
	next  *halfSeenQueue
	locks []gosync.Mutex
}

func TestWhatProvesNothingIsNoPass(t *testing.T) {
	_, err := queue.Verify(func(int) Queue { return new(unseenQueue) }, quick)
	assert.ErrorContains(t, err, "saw no step")

	_, err = queue.Verify(func(int) Queue { return &halfSeenQueue{next: nil, locks: nil} }, quick)
	assert.ErrorContains(t, err, "cannot see the sync.Mutex in *checker_test.halfSeenQueue")

	_, err = queue.Verify(newLockedQueue, quick, progress.LockFree.On("Pop"))
	assert.ErrorContains(t, err, "the queue has no such method")

	_, err = queue.Verify(newLockedQueue, quick, checker.Promise{Name: "prompt", Judge: func(checker.Trial) (checker.Result, error) {
		return checker.Result{Inconclusive: "a run did not end in time"}, nil
	}})
	assert.ErrorContains(t, err, "a run did not end in time")
}

type fatal struct{ said string }

func (*fatal) Helper()             {}
func (f *fatal) Fatal(args ...any) { f.said = fmt.Sprint(args...) }

func TestCheckFailsATestWithTheWholeStory(t *testing.T) {
	var wrong, unseen fatal
	queue.Check(&wrong, func(int) Queue { return new(hastyQueue) })
	assert.Regexp(t, `(?s)^not linearizable: .*Dequeue\(\).*replay: schedules:\w+`, wrong.said)
	queue.Check(&unseen, func(int) Queue { return new(unseenQueue) })
	assert.Contains(t, unseen.said, "saw no step")
}

func TestAPanicOfTheModelIsNotBlamedOnTheImplementation(t *testing.T) {
	faulty := bankObject
	faulty.Ops = []checker.Op[bank]{checker.Ask1("Balance", bank.Balance, checker.Between(0, 3))}
	assert.PanicsWithError(t, "runtime error: index out of range [3] with length 3", func() {
		_, _ = faulty.Verify(func(int) bank { return &lockedBank{ledger: ledger{5, 5, 5}} }, quick)
	})
}

type mistake struct {
	object checker.Object[any]
	site   string
}

// with describes an object whose last op is declared on the caller's line.
func with(ops ...checker.Op[any]) mistake {
	_, file, line, _ := runtime.Caller(1)
	return mistake{checker.Object[any]{Name: "thing", Ops: ops, Model: func(int) any { return new(count) }}, fmt.Sprintf("%s:%d: ", file, line)}
}

func (m mistake) model(model any) mistake {
	m.object.Model = func(int) any { return model }
	return m
}

func (m mistake) size(size checker.Arg[int]) mistake {
	m.object.Size = size
	return m
}

func takes[A any](any, A)        {}
func takes2[A, B any](any, A, B) {}
func nothing(any)                {}

func TestAMistakeInADescriptionNamesItsLine(t *testing.T) {
	item, list, fine := checker.Item, checker.List[int](2, checker.Item), checker.Do("Fine", nothing)
	noModel := with(checker.Do("A", nothing))
	noModel.object.Model = nil
	for name, tc := range map[string]struct {
		mistake
		says string
	}{
		"no Arg":               {with(fine, checker.Do1("A", takes[int], checker.Arg[int]{})), "A: argument 1 has no values"},
		"an empty range":       {with(fine, checker.Do2("A", takes2[int, int], item, checker.Between(3, 1))), "argument 2 has no values"},
		"one of nothing":       {with(fine, checker.Do1("A", takes[string], checker.OneOf[string]())), "has no values"},
		"a column too few":     {with(fine, checker.Do1("A", takes[cell], checker.Fields[cell](item))), "a column for each"},
		"a row of strings":     {with(fine, checker.Do1("A", takes[[]string], checker.List[string](2, item))), "struct of ints"},
		"an empty column":      {with(fine, checker.Do1("A", takes[[]int], checker.List[int](2, checker.Between(3, 1)))), "a column for each"},
		"a mapped column":      {with(fine, checker.Do1("A", takes[[]int], checker.List[int](2, checker.OneOf(10, 20)))), "a column for each"},
		"two lists":            {with(fine, checker.Do2("A", takes2[[]int, []int], list, list)), "only one argument"},
		"an early patience":    {with(fine, checker.Do2("A", takes2[time.Duration, int], checker.Patience, item)), "must be the last"},
		"a pointer result":     {with(fine, checker.Ask("A", func(any) struct{ At *int } { panic("unused") })), ".At is a *int"},
		"two values":           {with(fine, checker.Try("A", func(any) (int, int) { return 0, 0 })), "must be a bool or an error"},
		"a misspelt taker":     {with(fine, checker.Do("A", nothing).Releases("Fin")), `A: it releases "Fin"`},
		"a release of nothing": {with(fine, checker.Do("A", nothing).Releases()), "A: it is never called"},
		"a gap in the ops":     {with(checker.Do("A", nothing), checker.Op[any]{}), "Ops[1] is empty"},
		"ids without a size":   {with(checker.Do1("A", takes[int], checker.Caller)), "Size must give the numbers of threads"},
		"a mapped size":        {with(checker.Do("A", nothing)).size(checker.OneOf(2, 4, 8)), "its Size must be a range"},
		"an empty size":        {with(checker.Do("A", nothing)).size(checker.Between(3, 1)), "its Size must be a range"},
		"a negative size":      {with(checker.Do("A", nothing)).size(item), "its Size must be a range"},
		"no model":             {noModel, "needs a Model or a Condition"},
		"a model by value":     {with(checker.Do("A", nothing)).model(ledger{}), "must give a pointer"},
		"a model with a chan":  {with(checker.Do("A", nothing)).model(new(struct{ items chan int })), ".items is a chan int"},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				said := fmt.Sprint(recover())
				assert.Contains(t, said, tc.site)
				assert.Contains(t, said, tc.says)
			}()
			tc.object.Bind(nil)
		})
	}
	assert.PanicsWithError(t, "checker.Object: the thing: it has no Ops", func() { with().object.Bind(nil) })
}
