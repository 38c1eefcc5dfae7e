package assignments

import "lockstep/internal/exercise"

var consensus = []exercise.Exercise{{
	ID: "consensus/queue", Title: "Consensus for two, from a queue",
	Family: "consensus", Allows: exercise.Registers.With(exercise.TwoDequeuerQueue), Promises: waitFreeDecision,
	Bounds: exercise.Bounds{Threads: 2},
}, {
	ID: "consensus/rmw", Title: "Consensus for two, from Swap or Add",
	Family: "consensus", Allows: exercise.Registers.With(exercise.SwapAdd), Promises: waitFreeDecision,
	Bounds: exercise.Bounds{Threads: 2},
}, {
	ID: "consensus/assign", Title: "Consensus for two, from multiple assignment",
	Family: "consensus", Allows: exercise.Registers.With(exercise.Assign23), Promises: waitFreeDecision,
	Bounds: exercise.Bounds{Threads: 2},
}, {
	ID: "consensus/cas", Title: "Consensus for any number, from compare-and-swap",
	Family: "consensus", Allows: exercise.Atomics, Promises: waitFreeDecision,
}}

// The bound is lower than usual, since keeping threads undecided costs the square of it.
var waitFreeDecision = []exercise.Promise{exercise.WaitFree.Within(2000).Worth(5).Defines()}
