package weakrecord

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/kit"
	"lockstep/families/orders"
)

type seqlock struct {
	readFence kit.Order
	sequence  kit.Word
	words     []kit.Word
}

func (s *seqlock) Write(src []int) {
	even := 0
	for ; !s.sequence.CompareAndSwap(even, even+1, kit.Acquire); sched.Tick() {
		even = s.sequence.Load(kit.Relaxed) &^ 1
	}
	kit.Fence(kit.Release)
	for i, word := range src {
		s.words[i].Store(word, kit.Relaxed)
	}
	s.sequence.Store(even+2, kit.Release)
}

func (s *seqlock) Read(dst []int) {
	for whole := false; !whole; sched.Tick() {
		before := s.sequence.Load(kit.Acquire)
		for i := range dst {
			dst[i] = s.words[i].Load(kit.Relaxed)
		}
		kit.Fence(s.readFence)
		whole = before%2 == 0 && s.sequence.Load(kit.Relaxed) == before
	}
}

func target(readFence kit.Order) *checker.Target {
	return Bind(func(n int) *seqlock { return &seqlock{readFence: readFence, words: make([]kit.Word, n)} }).Target
}

func TestAnOldValueIsExcused(t *testing.T) {
	result, err := checker.Schedules(target(kit.Acquire), checker.Options{Effort: 0.01})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
}

func TestATornValueIsShrunkShownAndReplayed(t *testing.T) {
	for seed := range uint64(3) {
		result, err := checker.Schedules(target(kit.Relaxed), checker.Options{Seed: seed})
		require.NoError(t, err)
		f := result.Failure
		require.NotNil(t, f)
		assert.Equal(t, 2, f.Trace.Calls)
		assert.Regexp(t, `stale: misses thread \d's Store\(`, fmt.Sprint(f.Trace.Events))
		assert.Contains(t, fmt.Sprint(f.Trace.Events), "will miss this store")

		again, err := checker.Schedules(target(kit.Relaxed), checker.Options{Replay: f.Replay})
		require.NoError(t, err)
		require.NotNil(t, again.Failure)
		assert.Equal(t, f.Trace, again.Failure.Trace)
	}
}

func TestAGaugeBindsOnlyItsMethodsAndReplays(t *testing.T) {
	judge := func(method string, index int, replay string) (checker.Result, error) {
		return checker.Keeps(target(kit.SeqCst), orders.FewBarriers.On(method).Within(2), index, checker.Options{Replay: replay})
	}
	result, err := judge("Read", 1, "")
	require.NoError(t, err)
	f := result.Failure
	require.NotNil(t, f)
	assert.Equal(t, failure.Cost, f.Kind)
	assert.Equal(t, 3.0, result.Measured)
	assert.Contains(t, f.Message, "Read()")

	again, err := judge("Read", 1, f.Replay)
	require.NoError(t, err)
	assert.Equal(t, f, again.Failure)
	_, err = judge("Read", 0, f.Replay)
	assert.ErrorIs(t, err, checker.ErrOtherPromise)

	result, err = checker.Keeps(target(kit.SeqCst), orders.NoSeqCst.On("Write"), 0, checker.Options{})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
}
