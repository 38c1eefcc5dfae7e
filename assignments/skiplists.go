package assignments

import "lockstep/internal/exercise"

var skiplists = []exercise.Exercise{{
	ID: "skiplists/lazy", Title: "A lazy skip list",
	Family: "set", Allows: exercise.Locks, Bounds: exercise.Bounds{Towers: true},
	Promises: []exercise.Promise{
		exercise.Parallel.Worth(1).Defines(),
		exercise.ObstructionFree.On("Contains").Worth(1).Defines(),
		exercise.Scales.Worth(2).Defines(),
		exercise.Ordered.Worth(1).Defines(),
	},
}, {
	ID: "skiplists/lockfree", Title: "A lock-free skip list",
	Family: "set", Allows: exercise.Atomics, Bounds: exercise.Bounds{Towers: true},
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		exercise.Scales.Worth(1).Defines(),
		exercise.Local.Worth(1).Defines(),
		exercise.Ordered.Worth(1).Defines(),
	},
}}
