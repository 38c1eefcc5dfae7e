package assignments

import "lockstep/internal/exercise"

// A hash set's calls cost the same at any size, so it gets less room than a logarithm would need.
var hashScales = exercise.Promise{Check: exercise.Cost, Property: exercise.Scales.Property, Bound: 3}

var hashing = []exercise.Exercise{{
	ID: "hashing/striped", Title: "A hash set with lock striping",
	Family: "hashset", Allows: exercise.Locks.Without(exercise.Maps),
	Promises: []exercise.Promise{
		exercise.Parallel.Worth(2).Defines(),
		hashScales.Worth(1).Defines(),
		exercise.Grows.Worth(1).Defines(),
		exercise.Throughput(0.02).Worth(1),
	},
}, {
	ID: "hashing/chained", Title: "Fixed buckets of lock-free lists",
	Family: "hashset", Allows: exercise.Atomics.Without(exercise.Maps),
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(3).Defines(),
		exercise.LoadFactor.Worth(2).Defines(),
	},
}, {
	ID: "hashing/splitordered", Title: "A split-ordered list: move the buckets, not the keys",
	Family: "hashset", Allows: exercise.Atomics.Without(exercise.Maps),
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		hashScales.Worth(2).Defines(),
		exercise.Grows.Worth(1).Defines(),
	},
}, {
	ID: "hashing/probing", Title: "Lock-free open addressing in a fixed table",
	Family: "hashset", Allows: exercise.Atomics.Without(exercise.Maps), Bounds: exercise.Bounds{HalfFull: true},
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		exercise.NoAllocation.Worth(1).Defines(),
		exercise.ReusesSlots.Worth(2).Defines(),
	},
}, {
	ID: "hashing/resizable", Title: "Lock-free open addressing with shared migration",
	Family: "hashset", Allows: exercise.Atomics.Without(exercise.Maps),
	Promises: []exercise.Promise{
		exercise.LockFree.Worth(2).Defines(),
		hashScales.Worth(1).Defines(),
		exercise.Grows.Worth(1).Defines(),
		exercise.OnlyTables.Worth(1).Defines(),
	},
}}
