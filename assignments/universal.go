package assignments

import "lockstep/internal/exercise"

var universal = []exercise.Exercise{{
	ID: "universal/copy", Title: "Any object, by copy and compare-and-swap",
	Family: "universal", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(5).Defines()},
}, {
	ID: "universal/tree", Title: "A persistent tree under one root",
	Family: "set", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		exercise.WaitFree.On("Contains").Worth(1),
		exercise.Scales.Worth(2).Defines(),
	},
}, {
	ID: "universal/lockfree", Title: "Herlihy's lock-free universal construction",
	Family: "universal", Allows: exercise.Registers.With(exercise.Consensus),
	Promises: []exercise.Promise{exercise.LockFree.Worth(5).Defines()},
}, {
	ID: "universal/waitfree", Title: "A wait-free universal construction, with helping",
	Family: "universal", Allows: exercise.Registers.With(exercise.Consensus),
	// The bound is lower than usual: each step of a starving call lengthens the log that its rivals replay.
	Promises: []exercise.Promise{exercise.WaitFree.Within(1000).Worth(5).Defines()},
}}
