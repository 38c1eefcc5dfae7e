package search_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim/atomic"
)

func TestAPrefixOfWritesEndsAmongReaders(t *testing.T) {
	const calls = 100_000
	var r sched.Run
	defer r.Close()
	prefix := &search.Prefix{Strategy: &search.Replay{Turns: []search.Turn{{Until: sched.Position{Step: calls}}}}, Steps: 1, OnlyWrites: true}
	outcome := r.Execute(sched.Options{Picker: prefix}, func() {
		var word atomic.Int64
		for range calls / 2 {
			word.Load()
		}
	})
	assert.Equal(t, sched.Stopped, outcome)
}
