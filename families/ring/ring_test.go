package ring

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

func TestTheSpecificationAgreesWithAChannel(t *testing.T) {
	for _, s := range sequential(checker.NewRand(1, "test")) {
		channel, state := bind(newBaseline)(s.Size), ringSpec.Init(s.Size)
		for _, op := range s.Before {
			var want history.Result
			state, want, _ = apply(state, op)
			require.Equal(t, want, channel(op))
		}
	}
}

func TestEachSideHasOneThread(t *testing.T) {
	r := checker.NewRand(1, "test")
	for range 500 {
		s := generate(r, checker.Shape{Threads: 2 + r.IntN(4), Calls: 1 + r.IntN(8), Contended: r.IntN(8) == 0})
		require.True(t, subject(nil).Accepts(s), "%+v", s)
	}
	f := &feeder{}
	for name, s := range map[string]checker.Scenario{
		"two producers":          {Size: 1, Threads: [][]history.Op{f.offers(1), f.offers(1)}},
		"a thread on both sides": {Size: 1, Threads: [][]history.Op{append(f.offers(1), polls(1)...), polls(1)}},
		"no room":                {Threads: [][]history.Op{f.offers(1), polls(1)}},
	} {
		assert.False(t, valid(s), name)
	}
}

func TestTheAuditMissesNoItem(t *testing.T) {
	audit := func(tamper func(baseline)) error {
		channel := newBaseline(streamCapacity)
		object := bind(func(int) baseline { return channel })(streamCapacity)
		run := beginStream(object, 2, nil)
		for range 3 {
			run.Rounds[producer](workload.Core{Call: object})
		}
		tamper(channel)
		return run.Audit(object)
	}
	require.NoError(t, audit(func(baseline) {}))
	require.ErrorContains(t, audit(func(b baseline) { <-b }), "2 came out in place of 1")
	require.ErrorContains(t, audit(func(b baseline) { b <- 4 }), "3 items went in, but 4 came out")
}
