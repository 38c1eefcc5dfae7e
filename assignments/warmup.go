package assignments

import "lockstep/internal/exercise"

var warmup = []exercise.Exercise{{
	ID: "warmup/counter", Title: "A lock-free counter from Load and CompareAndSwap",
	Family: "counter", Allows: exercise.Registers.With(exercise.CompareAndSwap),
	Promises: []exercise.Promise{exercise.LockFree.Worth(5).Defines()},
}}
