package assignments

import "lockstep/internal/exercise"

var stacks = []exercise.Exercise{{
	ID: "stacks/treiber", Title: "Treiber's lock-free stack",
	Family: "stack", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(5).Defines()},
}, {
	ID: "stacks/exchanger", Title: "An exchanger: two threads swap values",
	Family: "exchanger", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.PartnersMeet.Worth(4).Defines(), exercise.TimesOut.Worth(1)},
}, {
	ID: "stacks/elimination", Title: "A stack in which pushes and pops cancel out",
	Family: "stack", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(2).Defines(), exercise.Spread.Within(0.95).Worth(3).Defines()},
}}
