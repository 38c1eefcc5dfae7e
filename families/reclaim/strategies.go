package reclaim

import (
	"math"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// drawn is a strategy that draws all the turns of a run before it starts.
type drawn struct {
	search.Replay
	draw func() []search.Turn
}

func (d *drawn) Begin() bool {
	d.Turns = d.draw()
	return d.Replay.Begin()
}

// turn lets the thread of a script end so many calls, and take some steps of the next.
func turn(script, calls, steps int) search.Turn {
	return search.Turn{Thread: sched.ThreadID(script + 1), Until: sched.Position{Call: calls, Step: steps}}
}

// Freeze stops the first two of three threads somewhere in a call, until the third has ended.
func Freeze(r *rand.Rand) search.Strategy {
	return &drawn{draw: func() []search.Turn {
		return []search.Turn{turn(0, 0, 1+r.IntN(6)), turn(1, r.IntN(2), r.IntN(12)), turn(2, math.MaxInt, 0)}
	}}
}

// relay has the threads take turns, each of which ends just after a call has begun. So all of them get
// on, and at no time are all outside.
func relay(threads, calls int) func(*rand.Rand) search.Strategy {
	return func(r *rand.Rand) search.Strategy {
		steps := r.IntN(4)
		return &drawn{draw: func() []search.Turn {
			return gen.Times(threads*calls, func(i int) search.Turn { return turn(i%threads, i/threads, 1+(steps+i%threads)%4) })
		}}
	}
}

// Once is a search for a [checker.Gauge] that runs one scenario without threads.
func Once(generate checker.Generator) checker.Search {
	return checker.Search{
		Share: 1, Runs: 1, Generate: generate, Shapes: []checker.Shape{{}},
		Strategy: func(*rand.Rand) search.Strategy { return &search.Replay{} },
	}
}
