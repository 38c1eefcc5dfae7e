package assignments

import "lockstep/internal/exercise"

var monitors = []exercise.Exercise{{
	ID: "monitors/reentrant", Title: "A lock that its holder may take again",
	Family: "mutex", Allows: exercise.Locks, Bounds: exercise.Bounds{Reentrant: true},
	Promises: []exercise.Promise{exercise.Sleeps.Worth(5).Defines()},
}, {
	ID: "monitors/cancellable", Title: "A blocking queue whose callers may give up",
	Family: "cancellable", Allows: exercise.Locks.With(exercise.Contexts),
	Promises: []exercise.Promise{exercise.Sleeps.Worth(5).Defines()},
}, {
	ID: "monitors/future", Title: "A future without a lock",
	Family: "future", Allows: exercise.Atomics.With(exercise.Parker),
	Promises: []exercise.Promise{exercise.LockFree.On("Set").Worth(3).Defines(), exercise.Sleeps.Worth(2).Defines()},
}}
