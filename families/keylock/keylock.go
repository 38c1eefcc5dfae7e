// Package keylock is the family of tables of locks, whose callers take several keys at once and may give up.
package keylock

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/admission"
)

// Table is graded with keys of type int.
type Table interface {
	Lock(ctx context.Context, keys []int) error
	Unlock(keys []int)
}

const (
	lock history.Method = iota
	unlock
	cancel
)

const mostKeys = 100 // in a call

var (
	keys    = checker.List[int](mostKeys, checker.Between(math.MinInt, math.MaxInt)).Counting("keys in a call")
	scripts = admission.Scripts{Deal: deal, Give: give, Cancel: cancel}
)

// Object describes a table of locks.
var Object = checker.Object[Table]{
	Name: "table", Model: func(int) Table { return &model{held: map[int]bool{}} },
	Ops: []checker.Op[Table]{
		lock:   checker.Ask2("Lock", Table.Lock, checker.Context, keys).Tries(),
		unlock: checker.Do1("Unlock", Table.Unlock, keys).Releases(),
	},
	Condition: admission.Condition(failure.Exclusion, "no mutual exclusion"),
	Overdue: admission.Overdue("Do waiting calls hold keys that others of them need, or does one wait for a key that it has named twice? " +
		"Has one that gave up kept a key, or a wake-up?"),
	Scenarios: scripts.Scenarios(), Limits: checker.Limits{Threads: admission.Threads, ItemsAre: "keys held"},
}

// Bind grades the solution that newTable makes.
func Bind[T Table](newTable func() T) families.Family {
	return families.Family{
		Target:   Object.Bind(func(int) Table { return newTable() }),
		Promises: []checker.Promise{parallel, scripts.Sleeps(), forgets(func() Table { return newTable() })},
	}
}

type model struct {
	checker.Waits
	held map[int]bool
}

func (m *model) Lock(ctx context.Context, keys []int) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	m.WaitUntil(!slices.ContainsFunc(keys, func(key int) bool { return m.held[key] }))
	for _, key := range keys {
		m.held[key] = true
	}
	return nil
}

func (m *model) Unlock(keys []int) {
	for _, key := range keys {
		delete(m.held, key)
	}
}

func (m *model) Describe() string {
	if len(m.held) == 0 {
		return "had no key locked"
	}
	return fmt.Sprintf("had %v locked", slices.Sorted(maps.Keys(m.held)))
}

func give(ask history.Op) history.Op {
	return history.Op{Thread: ask.Thread, Method: unlock, List: ask.List}
}

// claims has each call name up to so many keys of a pool, in any order, and now and then one twice.
func claims(r *rand.Rand, pool []int, most int) admission.Claims {
	return admission.Claims{All: gen.CallWith(0, lock, pool[:min(len(pool), mostKeys)]...), Next: func() history.Op {
		named := gen.Shuffled(r, slices.Clone(pool))[:1+r.IntN(min(len(pool), most))]
		if len(named) < mostKeys && gen.OneIn(r, 8) {
			named = append(named, named[0])
		}
		return gen.CallWith(0, lock, named...)
	}}
}

func deal(r *rand.Rand, shape checker.Shape) admission.Claims {
	switch {
	case shape.Threads == 1 && shape.Calls%40 == 0:
		return claims(r, r.Perm(mostKeys), mostKeys)
	case gen.OneIn(r, 16):
		return claims(r, gen.Edges, 3)
	default:
		return claims(r, r.Perm(gen.Pick(r, 1, 2, 2, 3, 3, 4)), 3)
	}
}

// scatter deals so many keys that a table with a fixed number of locks has to give two of them the same.
func scatter(r *rand.Rand, shape checker.Shape) admission.Claims {
	pool := r.Perm(shape.Threads * gen.Pick(r, 1, 2, 8))
	if len(pool) > 8 {
		stride := gen.Pick(r, 1, 1<<20, 1+r.IntN(1000))
		for i := range pool {
			pool[i] *= stride
		}
	}
	return claims(r, pool, 3)
}

var parallel = progress.AtRest{
	Name: "parallel", Title: "waits for a call on other keys", Bound: 20_000,
	Advice:   "A call may wait only for those that name one of its keys.",
	Generate: admission.Scripts{Deal: scatter, Give: give, Cancel: cancel}.Generate,
	Wronged: func(r progress.Rest, w progress.Waiter) string {
		shares := func(op history.Op) bool {
			return slices.ContainsFunc(op.List.Ints(), func(key int) bool { return slices.Contains(w.List.Ints(), key) })
		}
		rivals := 0
		for _, other := range r.Waiting {
			if other.Thread != w.Thread && shares(other.Op) {
				rivals++
			}
		}
		for _, c := range r.Calls {
			if c.Method == lock && c.Result.OK && shares(c.Op) {
				rivals++
			} else if c.Method == unlock && shares(c.Op) {
				rivals--
			}
		}
		if rivals > 0 {
			return ""
		}
		return "nobody else holds or wants any of its keys"
	},
}.Promise()
