package families_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/families"
	"lockstep/families/accounts"
	"lockstep/families/arraydeque"
	"lockstep/families/barrier"
	"lockstep/families/blocking"
	"lockstep/families/cancellable"
	"lockstep/families/casn"
	"lockstep/families/channel"
	"lockstep/families/consensus"
	"lockstep/families/counter"
	"lockstep/families/dcss"
	"lockstep/families/delegation"
	"lockstep/families/deque"
	"lockstep/families/exchanger"
	"lockstep/families/forkjoin"
	"lockstep/families/future"
	"lockstep/families/hashset"
	"lockstep/families/heapqueue"
	"lockstep/families/heapstack"
	"lockstep/families/keylock"
	"lockstep/families/memo"
	"lockstep/families/mpmc"
	"lockstep/families/multibuffer"
	"lockstep/families/mutex"
	"lockstep/families/network"
	"lockstep/families/queue"
	"lockstep/families/rcu"
	"lockstep/families/record"
	"lockstep/families/refcount"
	"lockstep/families/register"
	"lockstep/families/rendezvous"
	"lockstep/families/ring"
	"lockstep/families/rooms"
	"lockstep/families/rwmutex"
	"lockstep/families/segmented"
	"lockstep/families/semaphore"
	"lockstep/families/set"
	"lockstep/families/sharedptr"
	"lockstep/families/snapshot"
	"lockstep/families/spawn"
	"lockstep/families/stack"
	"lockstep/families/stm"
	"lockstep/families/timedmutex"
	"lockstep/families/universal"
	"lockstep/families/vector"
	"lockstep/families/weakmutex"
	"lockstep/families/weakrecord"
	"lockstep/families/weakring"
)

// unsolved has every family that makes scenarios. Only that of hash sets calls a solution to do so.
var unsolved = map[string]families.Family{
	"accounts":    accounts.Bind[accounts.Bank](nil),
	"arraydeque":  arraydeque.Bind[arraydeque.Deque](nil),
	"barrier":     barrier.Bind[barrier.Barrier](nil),
	"blocking":    blocking.Bind[blocking.Queue](nil),
	"cancellable": cancellable.Bind[cancellable.Queue](nil),
	"casn":        casn.Bind[casn.Words](nil),
	"channel":     channel.Bind[channel.Channel](nil),
	"consensus":   consensus.Bind[consensus.Protocol](nil),
	"counter":     counter.Bind[counter.Counter](nil),
	"dcss":        dcss.Bind[dcss.Words](nil),
	"delegation":  delegation.Bind[universal.Object](nil),
	"deque":       deque.Bind[deque.Deque](nil),
	"exchanger":   exchanger.Bind[exchanger.Exchanger](nil),
	"forkjoin":    forkjoin.Bind[forkjoin.Pool](nil),
	"future":      future.Bind[future.Future](nil),
	"hashset":     hashset.Bind(set.Describe(checker.Item).Model),
	"heapqueue":   heapqueue.Bind[heapqueue.Queue](nil),
	"heapstack":   heapstack.Bind[heapstack.Stack](nil),
	"keylock":     keylock.Bind[keylock.Table](nil),
	"memo":        memo.Bind[memo.Cache](nil),
	"mpmc":        mpmc.Bind[ring.Ring](nil),
	"multibuffer": multibuffer.Bind[multibuffer.Register](nil),
	"mutex":       mutex.Bind[mutex.Mutex](nil),
	"network":     network.Bind[network.Network](nil),
	"queue":       queue.Bind[queue.Queue](nil),
	"rcu":         rcu.Bind[rcu.RCU](nil),
	"record":      record.Bind[record.Record](nil),
	"refcount":    refcount.Bind[refcount.Ref](nil),
	"register":    register.Bind[register.Register](nil),
	"rendezvous":  rendezvous.Bind[rendezvous.Queue](nil),
	"ring":        ring.Bind[ring.Ring](nil),
	"rooms":       rooms.Bind[rooms.Rooms](nil),
	"rwmutex":     rwmutex.Bind[rwmutex.RWMutex](nil),
	"segmented":   segmented.Bind[queue.Queue](nil),
	"semaphore":   semaphore.Bind[semaphore.Semaphore](nil),
	"set":         set.Bind[set.Set](nil),
	"sharedptr":   sharedptr.Bind[sharedptr.Pointer[sharedptr.Ref]](nil),
	"snapshot":    snapshot.Bind[snapshot.Snapshot](nil),
	"spawn":       spawn.Bind[spawn.Pool](nil),
	"stack":       stack.Bind[stack.Stack](nil),
	"stm":         stm.Bind[stm.Memory[stm.Tx]](nil),
	"timedmutex":  timedmutex.Bind[timedmutex.Mutex](nil),
	"universal":   universal.Bind[universal.Object](nil),
	"vector":      vector.Bind[vector.Vector](nil),
	"weakmutex":   weakmutex.Bind[mutex.Mutex](nil),
	"weakrecord":  weakrecord.Bind[record.Record](nil),
	"weakring":    weakring.Bind[ring.Ring](nil),
}

// attackShapes are like those that the judges of promises and stress ask for, beside the searches' own.
func attackShapes() (shapes []checker.Shape) {
	for threads := 2; threads <= 6; threads++ {
		for _, calls := range []int{1, 2, 3, 8, 20} {
			shapes = append(shapes,
				checker.Shape{Threads: threads, Calls: calls, Even: true},
				checker.Shape{Threads: threads, Calls: calls, Finishing: true},
				checker.Shape{Threads: threads, Calls: calls, Contended: true},
				checker.Shape{Threads: threads, Calls: calls, Endless: true, Patient: true},
				checker.Shape{Threads: threads, Calls: calls, Endless: true, Contended: true})
		}
	}
	return shapes
}

func scenariosOf(target *checker.Target, r *rand.Rand) []checker.Scenario {
	const callsOfAShape = 60
	all := target.Sequential(r)
	for _, search := range append(slices.Clip(target.Searches), checker.Search{Shapes: attackShapes()}) {
		generate := search.Generate
		if generate == nil {
			generate = target.Generate
		}
		for _, shape := range search.Shapes {
			for range 2 + callsOfAShape/(shape.Threads*shape.Calls) {
				all = append(all, generate(r, shape))
			}
		}
	}
	return all
}

func requireRoundTrip(t *testing.T, target *checker.Target, s checker.Scenario, viaText bool) {
	t.Helper()
	var run checker.Encoder
	run.Scenario(target, s)
	decoder := &checker.Decoder{Data: run}
	if viaText {
		decoder = checker.NewDecoder(failure.Token(run))
	}
	got := decoder.Scenario(target)
	same := got.Size == s.Size && got.Endless == s.Endless && slices.Equal(got.Before, s.Before) && slices.Equal(got.After, s.After) &&
		slices.EqualFunc(got.Threads, s.Threads, slices.Equal)
	require.NoError(t, decoder.Err(), "size %d, %d calls", s.Size, s.Calls())
	require.True(t, same, "%+v came back as %+v", s, got)
}

func TestEveryScenarioIsAcceptedAndSurvivesAToken(t *testing.T) {
	const textEvery = 200 // compressing takes far longer than the rest
	tried := map[string]bool{}
	for _, e := range assignments.All() {
		name := e.Family + string(e.Options)
		if tried[name] || e.WantsSchedule {
			continue
		}
		tried[name] = true
		t.Run(e.ID, func(t *testing.T) {
			require.Contains(t, unsolved, e.Family)
			family, err := unsolved[e.Family].Under(e.Options)
			require.NoError(t, err)
			for i, s := range scenariosOf(family.Target, checker.NewRand(1, name)) {
				require.True(t, family.Target.Accepts(s), "%+v", s)
				requireRoundTrip(t, family.Target, s, i%textEvery == 0)
			}
		})
	}
	assert.GreaterOrEqual(t, len(tried), len(unsolved))
}

func TestAnOptionThatAFamilyDoesNotTakeIsRefused(t *testing.T) {
	for name, family := range unsolved {
		_, err := family.Under([]byte(`{"colour": 1}`))
		assert.ErrorContains(t, err, "colour", name)
	}
}
