package assignments

import "lockstep/internal/exercise"

// A balancer of a network of width 64 sees one call in 32.
var spreadOverWires = exercise.Spread.Within(0.2)

var counting = []exercise.Exercise{{
	ID: "counting/combining", Title: "A software combining tree",
	Family: "counter", Allows: exercise.Locks,
	Promises: []exercise.Promise{exercise.Spread.Within(0.8).Worth(5).Defines()},
}, {
	ID: "counting/bitonic", Title: "The bitonic counting network",
	Family: "network", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(1).Defines(),
		spreadOverWires.Worth(2).Defines(),
		exercise.Depth.Within(6 * 7 / 2).Worth(1).Defines(),
		exercise.Throughput(0.0005).Worth(1),
	},
}, {
	ID: "counting/periodic", Title: "The periodic counting network",
	Family: "network", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		spreadOverWires.Worth(2).Defines(),
		exercise.Depth.Within(6 * 6).Worth(1),
	},
}, {
	ID: "counting/antitokens", Title: "A network that counts down too",
	Family: "network", Allows: exercise.Atomics, Bounds: exercise.Bounds{Antitokens: true},
	Promises: []exercise.Promise{spreadOverWires.Worth(5).Defines()},
}, {
	ID: "counting/diffracting", Title: "A diffracting tree",
	Family: "counter", Allows: exercise.Atomics, Bounds: exercise.Bounds{Quiescent: true},
	Promises: []exercise.Promise{exercise.Spread.Within(0.9).Worth(5).Defines()},
}, {
	ID: "counting/pool", Title: "A pool of slots behind two counters",
	Family: "blocking", Allows: exercise.Locks, Bounds: exercise.Bounds{AnyOrder: true},
	Promises: []exercise.Promise{exercise.Parallel.Worth(5).Defines()},
}}
