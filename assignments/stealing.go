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
}}
