package assignments

import "lockstep/internal/exercise"

// On a real machine Go's own lock, which lets one thread barge in again and again, can be many
// times faster than a fair one. So the bound only rules out a sleep in every call.
var lockThroughput = exercise.Throughput(0.002).Worth(1)

var locks = []exercise.Exercise{{
	ID: "locks/tas", Title: "The test-and-set lock",
	Family: "mutex", Allows: exercise.Atomics,
}, {
	ID: "locks/ttas", Title: "Test, then test-and-set",
	Family: "mutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.QuietWaiting.Worth(4).Defines(), lockThroughput},
}, {
	ID: "locks/backoff", Title: "A spin lock with exponential backoff",
	Family: "mutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.FewMisses.Worth(4).Defines(), lockThroughput},
}, {
	ID: "locks/anderson", Title: "Anderson's queue lock: a slot for each waiter",
	Family: "mutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.FCFS.Worth(1).Defines(),
		exercise.Flat.Worth(2).Defines(),
		exercise.NoAllocation.Worth(1).Defines(),
		lockThroughput,
	},
}, {
	ID: "locks/clh", Title: "The CLH queue lock: watch your predecessor",
	Family: "mutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.FCFS.Worth(2).Defines(), exercise.Flat.Worth(2).Defines(), lockThroughput},
}, {
	ID: "locks/mcs", Title: "The MCS queue lock: wait on your own node",
	Family: "mutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.FCFS.Worth(1).Defines(),
		exercise.Flat.Worth(2).Defines(),
		exercise.LocalSpinning.Worth(1).Defines(),
		lockThroughput,
	},
}, {
	ID: "locks/timeout", Title: "A queue lock whose waiters may leave",
	Family: "timedmutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.FCFS.Worth(2).Defines(), exercise.GivesUpInTime.Worth(3).Defines()},
}, {
	ID: "locks/composite", Title: "The composite lock: a short queue, and backoff for the rest",
	Family: "timedmutex", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.GivesUpInTime.Worth(2).Defines(),
		exercise.NoAllocation.Worth(1).Defines(),
		exercise.FewMisses.Worth(2).Defines(),
	},
}, {
	ID: "locks/rwsimple", Title: "A simple readers-writers lock",
	Family: "rwmutex", Allows: exercise.Locks.Without(exercise.RWMutex),
	Promises: []exercise.Promise{exercise.ReadersShare.Worth(5).Defines()},
}, {
	ID: "locks/rwfifo", Title: "A readers-writers lock that is fair to writers",
	Family: "rwmutex", Allows: exercise.Locks.Without(exercise.RWMutex),
	Promises: []exercise.Promise{exercise.ReadersShare.Worth(2).Defines(), exercise.NoWriterStarves.Worth(3).Defines()},
}}
