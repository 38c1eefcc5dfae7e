package assignments

import "lockstep/internal/exercise"

var lists = []exercise.Exercise{{
	ID: "lists/lazy", Title: "A lazy list: mark, then unlink",
	Family: "set", Allows: exercise.Locks,
	Promises: []exercise.Promise{
		exercise.Parallel.Worth(1).Defines(),
		exercise.ObstructionFree.On("Contains").Worth(1).Defines(),
		exercise.FewLocks.Worth(1).Defines(),
		exercise.OneTraversal.Worth(1).Defines(),
		exercise.Throughput(0.05).Worth(1),
	},
}}
