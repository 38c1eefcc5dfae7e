package assignments

import "lockstep/internal/exercise"

var multiword = []exercise.Exercise{{
	ID: "multiword/deque", Title: "An obstruction-free deque in an array",
	Family: "arraydeque", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.ObstructionFree.Worth(3).Defines(), exercise.Local.Worth(2).Defines()},
}, {
	ID: "multiword/dcss", Title: "Double-compare single-swap, by descriptors",
	Family: "dcss", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(3).Defines(), exercise.Local.Worth(2).Defines()},
}, {
	ID: "multiword/casn", Title: "Compare-and-swap on many words",
	Family: "casn", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(3).Defines(), exercise.Local.Worth(2).Defines()},
}, {
	ID: "multiword/stm", Title: "An obstruction-free transactional memory",
	Family: "stm", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.ObstructionFree.Worth(3).Defines(), exercise.LocalButClock.Worth(2).Defines()},
}}
