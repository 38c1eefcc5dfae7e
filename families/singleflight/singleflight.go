// Package singleflight is the family of caches that compute each key's value once, for callers that may give up.
package singleflight

import (
	"context"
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

// Cache is graded with keys and values of type int.
type Cache interface {
	Get(ctx context.Context, key int) (int, error)
}

// computing is a cache together with its function, which is slow for a negative key: it waits for finish.
type computing interface {
	Cache
	finish()
}

type wired struct {
	Cache
	*function
}

const (
	get history.Method = iota
	finish
	cancel
)

func isSlow(key int) bool { return key < 0 }

// valueOf is zero for one key, which shows code that takes zero for "not there".
func valueOf(key int) int { return 10 * key }

var object = checker.Object[computing]{
	Name: "cache", Model: func(int) computing { return &model{known: map[int]bool{}} },
	Ops: []checker.Op[computing]{
		get:    checker.Try2("Get", computing.Get, checker.Context, checker.Between(math.MinInt, math.MaxInt)),
		finish: checker.Do("finish", computing.finish),
	},
	Condition: admission.Condition(failure.Consistency, "does not wait for the value"), Overdue: overdue,
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: fewQuitters},
	Limits:    checker.Limits{Threads: admission.Threads, Items: 1100, ItemsAre: "keys"},
}

// Bind grades the solution that newCache makes.
func Bind[C Cache](newCache func(compute func(key int) int) C) families.Family {
	return families.Family{
		Target: object.Bind(func(int) computing {
			f := newFunction()
			return wired{newCache(f.compute), f}
		}),
		Promises: []checker.Promise{parallel},
	}
}

type model struct {
	checker.Waits
	finished bool
	known    map[int]bool // so that the checker sees it fill
}

func (m *model) Get(ctx context.Context, key int) (int, error) {
	if ctx.Err() == nil {
		m.WaitUntil(m.finished || !isSlow(key))
		m.known[key] = true
	}
	return valueOf(key), ctx.Err()
}

func (m *model) finish() { m.finished = true }

func (m *model) Describe() string {
	if m.finished {
		return "could compute every key"
	}
	return "could not have the value of a slow key yet"
}

func finished(h history.History) bool {
	return slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == finish })
}

// overdue leaves it to the promise whether a slow key holds up others.
func overdue(spec *history.Spec, h history.History) (string, bool) {
	if why, found := admission.Unheeded(spec, h); found {
		return why, true
	}
	slow := slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == get && isSlow(c.Args[1]) })
	return "Nothing holds compute up, so no Get has a reason to wait. A result must reach every caller, even if the one that started it has given up.",
		!slow || finished(h)
}

var parallel = progress.AtRest{
	Name: "parallel", Title: "a slow key holds up another", Bound: 20_000,
	Advice: "While compute runs, hold no lock and no worker that another key needs.",
	Wronged: func(_ progress.Rest, w progress.Waiter) string {
		if w.Method != get || isSlow(w.Args[1]) {
			return ""
		}
		return "compute would return at once for its key"
	},
	Generate: func(r *rand.Rand, shape checker.Shape) (s checker.Scenario) {
		for thread := range shape.Threads {
			key := (1 + r.IntN(8*shape.Threads)) * gen.Pick(r, 1, -1, -1)
			s.Threads = append(s.Threads, []history.Op{gen.Call(thread, get, admission.Background, key)})
		}
		if gen.OneIn(r, 3) {
			admission.Interrupt(r, &s, cancel)
		}
		return s
	},
}.Promise()

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	keys := gen.Pick(r, []int{1}, []int{0}, []int{0, 1}, []int{1, 2, 3}, []int{-1}, []int{-1}, []int{-1, 1}, []int{-1, -2, 0})
	if shape.Calls > 5 { // or all but the first few calls would find their values
		keys = r.Perm(shape.Calls)
	}
	s := checker.Scenario{Endless: shape.Endless}
	s.Threads = gen.Scripts(r, shape, func(thread, i int) history.Op {
		return gen.Call(thread, get, admission.Background, keys[(i+r.IntN(3))%len(keys)])
	})
	if !gen.OneIn(r, 3) {
		admission.Interrupt(r, &s, cancel)
	}
	if isSlow(keys[0]) && (shape.Finishing || gen.OneIn(r, 2)) {
		s.Threads = append(s.Threads, []history.Op{gen.Call(len(s.Threads), finish)})
	}
	s.After = append(gen.Each(finish, 0), gets(admission.Background, keys[:min(len(keys), 3)]...)...)
	return s
}

func gets(ctx int, keys ...int) []history.Op {
	return gen.Times(len(keys), func(i int) history.Op { return gen.Call(0, get, ctx, keys[i]) })
}

func sequential(r *rand.Rand) []checker.Scenario {
	const background = admission.Background
	many := gets(background, r.Perm(1100)...)
	scenarios := []checker.Scenario{
		gen.Alone(0, gets(background, 1, 1, 0, 0, 2, 1, math.MaxInt, math.MaxInt)), gen.Alone(0, gets(background, -1)),
		gen.Alone(0, gen.Each(finish, 0), gets(background, -1, math.MinInt, -1)), gen.Alone(0, many, many),
	}
	for ctx := 1; ctx <= checker.Contexts; ctx++ {
		scenarios = append(scenarios, gen.Alone(0,
			gets(ctx, 1), gen.Each(cancel, ctx), gets(ctx, 1, 2, -1, -1), gen.Each(finish, 0), gets(background, -1, 2, 1)))
	}
	return scenarios
}

func fewQuitters(s checker.Scenario) bool {
	stays := func(op history.Op) bool {
		return op.Method != get || op.Args[0] == admission.Background || !isSlow(op.Args[1])
	}
	return len(slices.DeleteFunc(s.All(), stays)) <= admission.MostQuitters
}
