package cost

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/hardware/workload"
)

// gossip is no barrier: each thread only raises its own word and then waits for those of some others.
type gossip func(id, n int) (sources []int)

func (sources gossip) target() *checker.Target {
	return targetOf(func(n int) checker.Instance {
		words := &root[struct{ said [64]atomic.Int64 }]().said
		return func(op history.Op) history.Result {
			round := words[op.Thread].Load() + 1
			words[op.Thread].Store(round)
			for _, source := range sources(op.Thread, n) {
				for words[source].Load() < round {
					sched.SleepUntil(sched.Now() + int64(sched.Draw(1e6))) // this must cost nothing
				}
			}
			return history.Result{}
		}
	})
}

var rounds = workload.Workload{
	Begin: func(_ checker.Instance, threads int, _ *rand.Rand) workload.Run {
		run := workload.Run{Audit: func(checker.Instance) error { return nil }}
		for id := range threads {
			run.Rounds = append(run.Rounds, func(core workload.Core) int {
				core.Call(history.Op{Thread: id})
				return 1
			})
		}
		return run
	},
}

func neighbour(id, n int) []int { return []int{(id + 1) % n} }

func everybody(_, n int) (all []int) {
	for id := range n {
		all = append(all, id)
	}
	return all
}

func TestMeetings(t *testing.T) {
	for name, tc := range map[string]struct {
		promise  UnderLoad
		sources  gossip
		measured float64
		says     string // in the finding; empty if the promise is kept
	}{
		"one source is a short path": {ShortPath, neighbour, 1, ""},
		"all sources are a long one": {ShortPath, everybody, 8, "64 steps long with 64 threads, and 8 with 8"},
		"one source is one stage":    {FewestStages, neighbour, 0, ""},
		"each source is a stage":     {FewestStages, everybody, 1, "With 4 threads a round takes 3 stages, and ⌈log2 4⌉ is 2"},
		"a signal costs two misses":  {LinearTraffic, neighbour, 2, ""},
		"each reader adds one to it": {LinearTraffic, everybody, 64, "costs 4096 cache misses"},
	} {
		t.Run(name, func(t *testing.T) {
			got := check(t, tc.sources.target(), tc.promise(rounds))
			assert.Equal(t, tc.measured, got.Measured)
			if tc.says == "" {
				assert.Nil(t, got.Failure)
				return
			}
			require.NotNil(t, got.Failure)
			assert.Contains(t, got.Failure.Message, tc.says)
		})
	}
}
