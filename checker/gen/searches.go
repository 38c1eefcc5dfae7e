package gen

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/search"
)

func collide(r *rand.Rand) search.Strategy { return &search.Collide{Rand: r} }

// Collide is for calls that may wait a while for each other, above all after losing a race. Two can
// both lose only to a third, and a fourth can come between them.
var Collide = checker.Search{
	Name: "collide", Share: 120, Runs: 24, Hold: search.LongestWait, Strategy: collide, Leads: true,
	Shapes: []checker.Shape{{Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}, {Threads: 4, Calls: 1}, {Threads: 4, Calls: 2}, {Threads: 5, Calls: 1}},
}

// Linger lets a waiter spin to the end of its tether while its partner is on the way.
var Linger = checker.Search{
	Name: "linger", Share: 12, Runs: 8, Hold: search.LongestWait, Strategy: collide,
	Shapes: []checker.Shape{
		{Threads: 2, Calls: 1}, {Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1},
		{Threads: 3, Calls: 1}, {Threads: 3, Calls: 1}, {Threads: 3, Calls: 2},
	},
}

// Churn looks for the ABA problem. Its scenarios need a short script for thread 0, and a rival that
// keeps a few items coming and going, so that a node which thread 0 has seen can leave and come back.
func Churn(generate checker.Generator) checker.Search {
	return checker.Search{
		Name: "nap", Share: 40, Runs: 8, Generate: generate, Shapes: []checker.Shape{{Threads: 2, Calls: 6}, {Threads: 2, Calls: 9}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Nap{Rand: r} },
	}
}

// Seesaw looks for calls that put together what they have read at different times. Its scenarios need
// a single call for thread 0, and rivals that undo each of their calls with the next.
func Seesaw(generate checker.Generator) checker.Search {
	return checker.Search{
		Name: "crowd", Share: 20, Runs: 12, Generate: generate, Shapes: []checker.Shape{{Threads: 3, Calls: 6}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Crowd{Rand: r} },
	}
}

// Interrupt looks at updates of many writes while they are half done. Its scenarios need one update
// by thread 0, and rivals that work on and next to its item.
func Interrupt(generate checker.Generator) checker.Search {
	return checker.Search{
		Name: "interrupt", Share: 160, Runs: 2, Generate: generate,
		Shapes:   []checker.Shape{{Threads: 2, Calls: 2}, {Threads: 2, Calls: 3}, {Threads: 3, Calls: 2}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Interrupt{Rand: r} },
	}
}

// Lap lets a ring of buffers or a small counter come full circle while a call stands still. Its
// scenarios need one call by thread 0, and a rival that makes so many.
func Lap(generate checker.Generator, share, calls int) checker.Search {
	const steps = 1_000
	return checker.Search{
		Name: "lap", Share: share, Runs: 4, Hold: steps, Generate: generate, Shapes: []checker.Shape{{Threads: 2, Calls: calls}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Stall{Rand: r, Steps: steps} },
	}
}

// Ambush gives a little of the budget to scenarios of a kind that the object's own would make too slow.
func Ambush(generate checker.Generator) checker.Search {
	return checker.Search{
		Name: "ambush", Share: 4, Runs: 6, Hold: 1_000, Generate: generate, Shapes: []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Ambush{Rand: r} },
	}
}
