package vector

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/search"
)

type scenarios struct{ brinks gen.Brinks }

func pushes(count int, items *gen.Items) []history.Op { return items.Calls(count, 0, push) }

func gets(from, to int) []history.Op {
	return gen.Times(to-from+1, func(i int) history.Op { return gen.Call(0, get, from+i) })
}

// generate fills the vector until it is about to grow. The threads then push it over, and meet on one
// old item and on the newest ones.
func (g scenarios) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const cheap, mostPushes, mostChecked = 16, 40, 12
	items := gen.ItemsFor(r, shape)
	s := checker.Scenario{Size: gen.Pick(r, 1, 1, 2, 2, 3), Endless: shape.Endless}
	full := s.Size
	if gen.OneIn(r, 2) {
		s.Size, full = 1, g.brinks.Draw(r, cheap)
	}
	held := max(full-gen.Pick(r, 0, 0, 0, 1, 1, 2), 0)
	s.Before = pushes(held, items)

	old, pushed := gen.Pick(r, 0, max(held-1, 0), r.IntN(held+1)), 0
	indices := gen.Pick(r, []int{old}, []int{old}, []int{held}, []int{old, held, held + 1})
	for thread := range shape.Threads {
		methods := gen.Pick(r, []history.Method{push}, []history.Method{push, get}, []history.Method{set, set, get},
			[]history.Method{push, get, set, length})
		ops := make([]history.Op, shape.Length(r, thread))
		for i := range ops {
			switch method := gen.Pick(r, methods...); {
			case method == push && (pushed < mostPushes || i == 0 || shape.Calls > 200 && shape.Threads == 2):
				ops[i], pushed = gen.Call(thread, push, items.Next()), pushed+1
			case method == get:
				ops[i] = gen.Call(thread, get, gen.Pick(r, indices...))
			case method == length:
				ops[i] = gen.Call(thread, length)
			default:
				ops[i] = gen.Call(thread, set, gen.Pick(r, indices...), items.Next())
			}
		}
		s.Threads = append(s.Threads, ops)
	}
	extra := r.IntN(2)
	s.After = slices.Concat(gets(old, old), []history.Op{gen.Call(0, length)}, pushes(extra, items),
		gets(max(held-2, 0), held+min(pushed, mostChecked)+extra))
	return s
}

// oversleeping stops one call anywhere in a move, until the vector has grown again and the table
// that it was moving to is old too. A third thread looks at what the call does on waking.
func (g scenarios) oversleeping() checker.Search {
	const cheap = 24
	generate := func(r *rand.Rand, _ checker.Shape) checker.Scenario {
		items, full := new(gen.Items), max(g.brinks.Draw(r, cheap), 1)
		s := checker.Scenario{Size: 1, Before: pushes(full, items)}
		first, rival := gen.Call(0, push, items.Next()), pushes(gen.Pick(r, 1, 1, 3)*full+2, items)
		rival = gen.By(1, slices.Insert(rival, r.IntN(len(rival)+1), gen.Call(1, set, 0, items.Next())))
		last := full + len(rival) - 1
		s.Threads = [][]history.Op{{first}, rival, {gen.Call(2, get, last-1), gen.Call(2, set, full, items.Next())}}
		s.After = slices.Concat(gets(0, 0), gets(last-1, last), gets(full, full), pushes(1, items))
		return s
	}
	return checker.Search{
		Name: "nap", Share: 40, Runs: 48, Generate: generate, Shapes: []checker.Shape{{Threads: 3, Calls: 40}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Nap{Rand: r, Deep: true} },
	}
}

// sequential tries both ends of the range at every length, and looks at every item after many growths.
func sequential(r *rand.Rand) (all []checker.Scenario) {
	for _, calls := range slices.Concat(slices.Repeat([]int{3, 6, 12}, 24), []int{40, 40, 300, 300, 3000}) {
		items, held := &gen.Items{Rand: r, Repeated: gen.OneIn(r, 6)}, 0
		var ops []history.Op
		for range calls {
			at := gen.Pick(r, -1, 0, held-1, held, r.IntN(held+1), r.IntN(held+1), 2*held+1, 1<<20)
			op := gen.Pick(r, gen.Call(0, push, items.Next()), gen.Call(0, push, items.Next()), gen.Call(0, get, at),
				gen.Call(0, set, at, items.Next()), gen.Call(0, length))
			if ops = append(ops, op); op.Method == push {
				held++
			}
		}
		all = append(all, gen.Alone(gen.Pick(r, 1, 1, 2, 3, 5, 8, 100), ops, gets(0, held)))
	}
	for _, edge := range gen.Edges {
		all = append(all, gen.Alone(1, gen.Each(push, edge, 1, edge), []history.Op{gen.Call(0, set, 1, edge)}, gets(0, 3)))
	}
	return all
}

// pairs set two items that lie far apart.
func pairs() (all []checker.Scenario) {
	for _, held := range []int{40, 100, 200} {
		all = append(all, checker.Scenario{
			Size: 1, Before: pushes(held, new(gen.Items)),
			Threads: [][]history.Op{{gen.Call(0, set, 1, -1)}, {gen.Call(1, set, held-2, -2)}},
		})
	}
	return all
}
