package assignments

import "lockstep/internal/exercise"

var lists = []exercise.Exercise{{
	ID: "lists/coarse", Title: "A list behind one lock",
	Family: "set", Allows: exercise.Locks,
}, {
	ID: "lists/fine", Title: "A list locked hand over hand",
	Family: "set", Allows: exercise.Locks,
	Promises: []exercise.Promise{exercise.Parallel.Worth(5).Defines()},
}, {
	ID: "lists/optimistic", Title: "An optimistic list: search, lock, validate",
	Family: "set", Allows: exercise.Locks,
	Promises: []exercise.Promise{exercise.Parallel.Worth(2).Defines(), exercise.FewLocks.Worth(3).Defines()},
}, {
	ID: "lists/lazy", Title: "A lazy list: mark, then unlink",
	Family: "set", Allows: exercise.Locks,
	Promises: []exercise.Promise{
		exercise.Parallel.Worth(1).Defines(),
		exercise.ObstructionFree.On("Contains").Worth(1).Defines(),
		exercise.FewLocks.Worth(1).Defines(),
		exercise.OneTraversal.Worth(1).Defines(),
		exercise.Throughput(0.05).Worth(1),
	},
}, {
	ID: "lists/lockfree", Title: "Harris and Michael's lock-free list",
	Family: "set", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(3).Defines(),
		exercise.Local.Worth(1).Defines(),
		exercise.ReadOnly.On("Contains").Worth(1),
	},
}}
