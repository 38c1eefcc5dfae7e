package universal

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// user draws calls on one kind of object.
type user struct {
	r     *rand.Rand
	kind  *history.Spec
	items int // handed out so far; distinct ones show every reordering
}

func (u *user) call(id int, own history.Method) history.Op {
	op := gen.Call(id, history.Method(slices.Index(methods, method{u.kind, own})))
	for i := range u.kind.Methods[own].Args {
		if u.items++; u.kind == spec.Set || u.kind == spec.Register {
			op.Args[i] = u.r.IntN(3) // so that calls meet
		} else {
			op.Args[i] = u.items
		}
	}
	return op
}

// calls makes so many random calls, each by one of some ids.
func (u *user) calls(count int, ids ...int) []history.Op {
	ops := make([]history.Op, count)
	for i := range ops {
		ops[i] = u.call(gen.Pick(u.r, ids...), history.Method(u.r.IntN(len(u.kind.Methods))))
	}
	return ops
}

// inspect makes calls that expose the state, after at most so many updates.
func (u *user) inspect(updates int, ids ...int) []history.Op {
	own, count := spec.Next, 2
	switch u.kind {
	case spec.Queue:
		own, count = spec.Dequeue, updates+1
	case spec.Stack:
		own, count = spec.Pop, updates+1
	case spec.Set:
		own, count = spec.Remove, 4
	case spec.Register:
		own = spec.Read
	}
	const most = 8
	ops := make([]history.Op, min(count, most))
	for i := range ops {
		ops[i] = u.call(gen.Pick(u.r, ids...), own)
	}
	return ops
}

// longest bounds a script. A construction may replay its whole log in every call, so the steps
// of a run grow with the square of its calls.
const longest = 300

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	// A counter shows every call that is lost, repeated or misplaced, and is quick to judge.
	u := &user{r: r, kind: gen.Pick(r, kinds...)}
	if shape.Threads*shape.Calls > 24 || gen.OneIn(r, 4) {
		u.kind = spec.Counter
	}
	n, ids := gen.Callers(r, shape, 0)
	everybody := r.Perm(n)
	// The length of the log decides whose turn it is to be helped.
	age := max(gen.Age(r, shape)%longest, r.IntN(2)*r.IntN(n+1))
	if shape.Endless {
		age %= n + 1
	}
	s := checker.Scenario{Size: n, Before: u.calls(age, everybody...), Endless: shape.Endless}
	for i, id := range ids {
		count := min(gen.Length(r, shape, i), longest/(len(ids)-1))
		if shape.Endless {
			count = 1 // while each call replays the log, its rivals make the log several times longer
		}
		s.Threads = append(s.Threads, u.calls(count, id))
	}
	s.After = u.inspect(s.Calls()/2, everybody...)
	return s
}

// sequentialScenarios tries each kind with few and many ids, and on a log of some length.
func sequentialScenarios(r *rand.Rand) []checker.Scenario {
	var all []checker.Scenario
	for _, calls := range []int{3, 8, 40, 600} {
		sizes := []int{2, 1, 3, 5, 8, 64}
		if calls > longest {
			sizes = []int{3}
		}
		for _, n := range sizes {
			for _, kind := range kinds {
				u, ids := &user{r: r, kind: kind}, r.Perm(n)
				all = append(all, checker.Scenario{Size: n, Before: append(u.calls(calls, ids...), u.inspect(calls, ids...)...)})
			}
		}
	}
	return all
}

// valid also keeps a scenario to one kind of object, and to arguments that fit into an operation.
func valid(s checker.Scenario) bool {
	ops := gen.All(s)
	return gen.HasValidIDs(s, 0) && !slices.ContainsFunc(ops, func(op history.Op) bool {
		return methods[op.Method].kind != methods[ops[0].Method].kind ||
			min(op.Args[0], op.Args[1]) < 0 || max(op.Args[0], op.Args[1]) >= argumentRadix
	})
}
