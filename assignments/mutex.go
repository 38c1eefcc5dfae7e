package assignments

import "lockstep/internal/exercise"

var mutex = []exercise.Exercise{{
	ID: "mutex/peterson", Title: "Peterson's lock for two threads",
	Family: "mutex", Allows: exercise.Registers, Bounds: exercise.Bounds{Threads: 2},
	Promises: []exercise.Promise{exercise.FCFS.Worth(3).Defines(), exercise.StarvationFree.Worth(2).Defines()},
}}
