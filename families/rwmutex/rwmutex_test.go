package rwmutex

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sim/sync"
	"lockstep/families"
	"lockstep/families/mutex"
)

// library is Go's own lock, under the scheduler.
type library struct{ mu sync.RWMutex }

func (l *library) Lock(int)    { l.mu.Lock() }
func (l *library) Unlock(int)  { l.mu.Unlock() }
func (l *library) RLock(int)   { l.mu.RLock() }
func (l *library) RUnlock(int) { l.mu.RUnlock() }

// exclusive treats readers as writers.
type exclusive struct{ library }

func (e *exclusive) RLock(id int)   { e.Lock(id) }
func (e *exclusive) RUnlock(id int) { e.Unlock(id) }

func TestPromisesOnGosOwnLocks(t *testing.T) {
	judge := func(family families.Family) (results []checker.Result) {
		for i, promise := range family.Promises {
			result, err := checker.Keeps(family.Target, promise, i, checker.Options{Seed: 1, Effort: 0.02})
			require.NoError(t, err)
			assert.Empty(t, result.Inconclusive, promise.Name)
			results = append(results, result)
		}
		require.Len(t, results, 2)
		return results
	}
	for _, result := range judge(Bind(func(int) *library { return new(library) })) {
		assert.Nil(t, result.Failure)
	}
	plain := judge(Bind(func(int) *exclusive { return new(exclusive) }))
	require.NotNil(t, plain[0].Failure)
	assert.Equal(t, 2, plain[0].Failure.Trace.Calls, "two readers show it")
	assert.Nil(t, plain[1].Failure, "a mutex that serves in order starves nobody")
}

func TestAReaderDoesNotLeaveAsAWriter(t *testing.T) {
	mismatched := checker.Scenario{Size: 1, Before: []history.Op{gen.Call(0, rLock), gen.Call(0, mutex.Unlock)}}
	assert.False(t, rounds.Valid(mismatched))
}
