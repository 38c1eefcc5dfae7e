package kit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	plain "lockstep/assignments/kit"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

type linkedWord[T, L any] interface {
	Load() T
	Store(T)
	LoadLinked() (T, L)
	Validate(L) bool
	StoreConditional(L, T) bool
}

// conformLLSC reports how often a StoreConditional has failed for no reason.
func conformLLSC[T, L any](t *testing.T, w linkedWord[T, L], value T) (spurious int) {
	zero, first := w.LoadLinked()
	assert.Zero(t, zero)
	_, second := w.LoadLinked()
	for !w.StoreConditional(first, value) {
		require.True(t, w.Validate(first), "a failure breaks no link")
		assert.Zero(t, w.Load())
		spurious++
	}
	assert.Equal(t, value, w.Load())
	assert.False(t, w.StoreConditional(first, zero), "a link serves once")
	w.Store(zero)
	assert.False(t, w.StoreConditional(second, value), "the old value has come back")

	_, third := w.LoadLinked()
	w.Store(zero)
	assert.False(t, w.Validate(third), "a write of the same value")
	return spurious
}

func TestAnyWriteBreaksALink(t *testing.T) {
	conformLLSC(t, new(plain.LLSC[int]), 7)
	conformLLSC(t, new(plain.LLSC[struct{}]), struct{}{})
	failures := map[int]bool{}
	for dice := range uint32(40) {
		simtest.Explore(sched.Options{Dice: dice}, func(*sched.Run) {
			failures[conformLLSC(t, new(LLSC[int]), 7)] = true
			conformLLSC(t, new(LLSC[struct{}]), struct{}{})
		}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
	}
	assert.Subset(t, failures, map[int]bool{0: true, 1: true, 2: true}, "it may succeed at once, or fail several times in a row")
}

func TestALinkIsForOneWord(t *testing.T) {
	_, link := new(plain.LLSC[int]).LoadLinked()
	assert.Panics(t, func() { new(plain.LLSC[int]).StoreConditional(link, 1) })
	simtest.Explore(sched.Options{}, func(*sched.Run) {
		_, link := new(LLSC[int]).LoadLinked()
		new(LLSC[int]).StoreConditional(link, 1)
	}, func(r *sched.Run, _ sched.Outcome) { require.Equal(t, failure.Rule, r.Fault().Kind) })
}

func TestLLSCIsAtomicAndPublishesPlainMemory(t *testing.T) {
	simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
		word := new(LLSC[*int])
		word.Store(new(0))
		increment := func() {
			for done := false; !done; {
				old, link := word.LoadLinked()
				done = word.StoreConditional(link, sched.Write(new(*sched.Read(old)+1)))
			}
		}
		simtest.Together(r, increment, increment)
		assert.Equal(t, 2, *word.Load())
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}
