package assignments

import "lockstep/internal/exercise"

var queues = []exercise.Exercise{{
	ID: "queues/twolock", Title: "A queue with a lock for each end",
	Family: "queue", Allows: exercise.Locks,
	Promises: []exercise.Promise{exercise.Parallel.Worth(5).Defines()},
}, {
	ID: "queues/bounded", Title: "A bounded queue whose callers sleep",
	Family: "blocking", Allows: exercise.Locks,
	Promises: []exercise.Promise{exercise.Parallel.Worth(3).Defines(), exercise.Sleeps.Worth(2).Defines()},
}, {
	ID: "queues/lockfree", Title: "Michael and Scott's lock-free queue",
	Family: "queue", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(3).Defines(),
		exercise.Local.Worth(1).Defines(),
		exercise.Throughput(0.02).Worth(1),
	},
}, {
	ID: "queues/recycling", Title: "A lock-free queue that reuses its nodes",
	Family: "queue", Allows: exercise.Atomics.Without(exercise.Pool),
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		exercise.NoAllocation.Worth(2).Defines(),
		exercise.SteadyMemory.Worth(1).Defines(),
	},
}, {
	ID: "queues/spsc", Title: "A ring for one producer and one consumer",
	Family: "ring", Allows: exercise.Registers.With(exercise.Cell),
	Promises: []exercise.Promise{exercise.WaitFree.Worth(3).Defines(), exercise.Apart.Worth(2)},
}}
