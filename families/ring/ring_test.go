package ring

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

func TestTheModelAgreesWithAChannel(t *testing.T) {
	for _, s := range sequential(checker.NewRand(1, "test")) {
		channel, model := Object.On(make(baseline, s.Size)), Object.On(Object.Model(s.Size))
		for _, op := range s.Before {
			require.Equal(t, model(op), channel(op))
		}
	}
}

func TestEachSideHasOneThread(t *testing.T) {
	f := &feeder{}
	for name, s := range map[string]checker.Scenario{
		"two producers":          {Size: 1, Threads: [][]history.Op{f.offers(1), f.offers(1)}},
		"a thread on both sides": {Size: 1, Threads: [][]history.Op{append(f.offers(1), polls(1)...), polls(1)}},
		"no room":                {Threads: [][]history.Op{f.offers(1), polls(1)}},
	} {
		assert.False(t, Object.Bind(nil).Accepts(s), name)
	}
}

func TestTheAuditMissesNoItem(t *testing.T) {
	audit := func(tamper func(baseline)) error {
		channel := make(baseline, streamCapacity)
		object := Object.On(channel)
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
