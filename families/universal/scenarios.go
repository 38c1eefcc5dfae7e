package universal

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// user draws calls on one kind of object.
type user struct {
	r     *rand.Rand
	kind  kind
	items int // handed out so far; distinct ones show every reordering
}

// call is by one of some ids, and of one of a method's operations.
func (u *user) call(ids, method []int) history.Op {
	op := gen.Pick(u.r, method...)
	if len(method) == mostItems {
		op, u.items = method[u.items%mostItems], u.items+1
	}
	return gen.Call(gen.Pick(u.r, ids...), 0, op)
}

func (u *user) calls(count int, ids ...int) []history.Op {
	return gen.Times(count, func(int) history.Op { return u.call(ids, gen.Pick(u.r, methods[u.kind]...)) })
}

// inspect makes calls that expose the state, after at most so many updates.
func (u *user) inspect(updates int, ids ...int) []history.Op {
	count := [kinds]int{counter: 2, queue: min(updates+1, 8), stack: min(updates+1, 8), set: 4, register: 2}[u.kind]
	return gen.Times(count, func(int) history.Op { return u.call(ids, methods[u.kind][len(methods[u.kind])-1]) })
}

// longest bounds a script. A construction may replay its whole log in every call, so the steps
// of a run grow with the square of its calls.
const longest = 300

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	// A counter shows every call that is lost, repeated or misplaced, and is quick to judge.
	u := &user{r: r, kind: kind(r.IntN(int(kinds)))}
	if shape.Threads*shape.Calls > 24 || gen.OneIn(r, 4) {
		u.kind = counter
	}
	n, ids := shape.Callers(r, 0)
	everybody := r.Perm(n)
	// The length of the log decides whose turn it is to be helped.
	age := max(shape.Age(r)%longest, r.IntN(2)*r.IntN(n+1))
	if shape.Endless {
		age %= n + 1
	}
	s := checker.Scenario{Size: n, Before: u.calls(age, everybody...), Endless: shape.Endless}
	for i, id := range ids {
		count := min(shape.Length(r, i), longest/(len(ids)-1))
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
			for kind := range kinds {
				u, ids := &user{r: r, kind: kind}, r.Perm(n)
				all = append(all, checker.Scenario{Size: n, Before: append(u.calls(calls, ids...), u.inspect(calls, ids...)...)})
			}
		}
	}
	return all
}

// valid keeps a scenario to one kind of object.
func valid(s checker.Scenario) bool {
	ops := s.All()
	return !s.Any(func(op history.Op) bool { return operations[op.Args[0]].kind != operations[ops[0].Args[0]].kind })
}
