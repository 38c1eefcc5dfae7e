// Package orders holds what the families of objects that are built from the kit's words with orders share:
// the promises on how strong their steps may be, and the excuse for an answer that is out of date.
package orders

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/families"
	"lockstep/families/rule"
)

// Adapt makes a family fit for weak memory, and adds the promises.
func Adapt(f families.Family) families.Family {
	f.Target.Randomised = true // which loads are stale is a matter of chance, so shrinking must roll the dice again
	f.Promises = append(f.Promises, NoSeqCst, WeakLoadsAndStores, FewFences, FewBarriers)
	return f
}

// Advice is for [checker.Object.Advice].
var Advice = rule.Advice(failure.Race,
	"Plain memory passes from one thread to another only where an acquire reads what a release has stored.")

// Settle repeats a call whose answer may be out of date, for as long as a stale load could explain that.
// The answer that stands must be linearizable. The call reports whether it has changed nothing, and has
// given an answer that could be an old one.
func Settle(call func() (excusable bool)) {
	for {
		before := sched.StaleLoads()
		if !call() || sched.StaleLoads() == before {
			return
		}
		sched.Note("answers from a stale load, so it is asked again")
	}
}

var (
	// NoSeqCst promises that no step and no fence is sequentially consistent.
	NoSeqCst = counting(checker.Gauge{
		Name: "no SeqCst", Unit: "steps", Title: "a sequentially consistent step", Searches: contention,
		Message: "The call has taken %d step with SeqCst. Ask what this step hands over or takes: a release and an acquire are enough.",
	}, func(_ sched.Kind, order sched.Order) int { return count(order == sched.SeqCst) })

	// WeakLoadsAndStores promises that there is no read-modify-write, and that only fences are sequentially consistent.
	WeakLoadsAndStores = counting(checker.Gauge{
		Name: "weak loads and stores", Unit: "other steps", Title: "too strong a step", Searches: contention,
		Message: "The call has taken %d step that is a read-modify-write, or a load or a store with SeqCst. Order the loads and stores with fences.",
	}, func(kind sched.Kind, order sched.Order) int {
		return count(kind == sched.Update || kind != sched.Idle && order == sched.SeqCst)
	})

	// FewFences bounds the full fences of a call, however long it waits.
	FewFences = counting(checker.Gauge{
		Name: "few fences", Unit: "full fences in a call", Bound: 2, Title: "too many full fences", Searches: contention,
		Message: "This is the call's full fence number %d. One is needed only between a store and a later step that must not overtake it.",
	}, func(kind sched.Kind, order sched.Order) int {
		return count(kind == sched.Idle && order == sched.SeqCst)
	})

	// FewBarriers bounds the acquires and releases of a call that runs alone.
	FewBarriers = counting(checker.Gauge{
		Name: "few barriers", Unit: "acquires and releases in a call", Bound: 1, Title: "too many barriers",
		Message: "With nobody in its way, the call has made %d acquires and releases. A step that hands nothing over, and takes nothing, can be Relaxed.",
	}, func(kind sched.Kind, order sched.Order) int {
		return count(kind != sched.Store && order.Acquires()) + count(kind != sched.Load && order.Releases())
	})
)

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// counting adds up the weights of each call's steps.
func counting(g checker.Gauge, weight func(sched.Kind, sched.Order) int) checker.Promise {
	g.Alone = true
	g.Attach = func(object checker.Instance, report func(int)) checker.Instance {
		sums := map[*sched.Thread]int{}
		sched.WatchOrders(func(kind sched.Kind, order sched.Order) {
			if w := weight(kind, order); w > 0 {
				sums[sched.Running()] += w
				report(sums[sched.Running()])
			}
		})
		return func(op history.Op) history.Result {
			delete(sums, sched.Running())
			return object(op)
		}
	}
	return g.Promise()
}

const longWait = 5_000 // steps

// contention reaches what a call does only when it meets another, has waited long, or has lost often.
var contention = []checker.Search{
	{
		Share: 200, Runs: 8, Shapes: []checker.Shape{{Threads: 2, Calls: 2}, {Threads: 3, Calls: 3}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Ambush{Rand: r} },
	},
	{
		Share: 30, Runs: 4, Hold: longWait, Shapes: []checker.Shape{{Threads: 2, Calls: 2}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Stall{Rand: r, Steps: longWait} },
	},
	{
		Share: 6, Runs: 2, Shapes: []checker.Shape{{Threads: 2, Calls: 600, Contended: true}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Loser{Rand: r} },
	},
}
