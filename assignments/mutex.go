package assignments

import "lockstep/internal/exercise"

var mutex = []exercise.Exercise{{
	ID: "mutex/peterson", Title: "Peterson's lock for two threads",
	Family: "mutex", Allows: exercise.Registers, Bounds: exercise.Bounds{Threads: 2},
	Promises: []exercise.Promise{exercise.FCFS.Worth(3).Defines(), exercise.StarvationFree.Worth(2).Defines()},
}, {
	ID: "mutex/dekker", Title: "Dekker's lock for two threads",
	Family: "mutex", Allows: exercise.Registers, Bounds: exercise.Bounds{Threads: 2},
	Promises: []exercise.Promise{exercise.StarvationFree.Worth(5).Defines()},
}, {
	ID: "mutex/filter", Title: "The Filter lock for n threads",
	Family: "mutex", Allows: exercise.Registers,
	Promises: []exercise.Promise{exercise.StarvationFree.Worth(5).Defines()},
}, {
	ID: "mutex/bakery", Title: "Lamport's Bakery lock",
	Family: "mutex", Allows: exercise.Registers,
	Promises: []exercise.Promise{exercise.FCFS.Worth(3).Defines(), exercise.StarvationFree.Worth(2).Defines()},
}}
