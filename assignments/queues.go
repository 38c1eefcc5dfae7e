package assignments

import "lockstep/internal/exercise"

var queues = []exercise.Exercise{{
	ID: "queues/lockfree", Title: "Michael and Scott's lock-free queue",
	Family: "queue", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(3).Defines(),
		exercise.Local.Worth(1).Defines(),
		exercise.Throughput(0.02).Worth(1),
	},
}}
