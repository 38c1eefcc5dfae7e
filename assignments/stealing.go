package assignments

import "lockstep/internal/exercise"

var stealing = []exercise.Exercise{{
	ID: "stealing/abp", Title: "The bounded work deque of Arora, Blumofe and Plaxton",
	Family: "deque", Allows: exercise.Atomics,
	Bounds:   exercise.Bounds{FixedArray: true, StealMayFail: true},
	Promises: []exercise.Promise{exercise.WaitFree.Worth(5).Defines()},
}, {
	ID: "stealing/chaselev", Title: "Chase and Lev's work deque, which grows",
	Family: "deque", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		exercise.Grows.Worth(1).Defines(),
		exercise.FewUpdates.On("PushBottom", "PopBottom").Worth(1).Defines(),
		exercise.Throughput(0.02).Worth(1),
	},
}, {
	ID: "stealing/forkjoin", Title: "A fork-join pool that steals work",
	Family: "forkjoin", Allows: exercise.Everything,
	Promises: poolPromises,
}, {
	ID: "stealing/balancing", Title: "A pool whose workers even out their queues",
	Family: "spawn", Allows: exercise.Everything,
	Promises: poolPromises,
}}

var poolPromises = []exercise.Promise{
	exercise.FewGoroutines.Worth(1).Defines(),
	exercise.Speedup.Worth(3).Defines(),
	exercise.Affinity.Worth(1).Defines(),
}
