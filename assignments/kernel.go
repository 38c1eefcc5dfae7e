package assignments

import "lockstep/internal/exercise"

var kernel = []exercise.Exercise{{
	ID: "kernel/kref", Title: "A reference count",
	Family: "refcount", Allows: exercise.Atomics,
	Promises: []exercise.Promise{exercise.LockFree.Worth(5).Defines()},
}, {
	ID: "kernel/seqlock", Title: "A sequence lock",
	Family: "record", Allows: exercise.Locks.Without(exercise.Cell), Bounds: exercise.Bounds{ManyWriters: true},
	Promises: []exercise.Promise{
		exercise.WaitFree.On("Write").Worth(1.5).Defines(),
		exercise.ReadOnly.On("Read").Worth(1.5).Defines(),
		exercise.NoAllocation.On("Write").Worth(1).Defines(),
		exercise.SteadyMemory.On("Write").Worth(1).Defines(),
	},
}, {
	ID: "kernel/lamport", Title: "Lamport's concurrent reading and writing",
	Family: "record", Allows: exercise.Registers,
	Promises: []exercise.Promise{
		exercise.WaitFree.On("Write").Worth(3).Defines(),
		exercise.NoAllocation.On("Write").Worth(1).Defines(),
		exercise.SteadyMemory.On("Write").Worth(1).Defines(),
	},
}, {
	ID: "kernel/rcu", Title: "Read-copy-update",
	Family: "rcu", Allows: exercise.Locks,
	Promises: []exercise.Promise{
		exercise.WaitFree.On("ReadLock", "ReadUnlock").Worth(2).Defines(),
		exercise.StarvationFree.On("Synchronize").Worth(2).Defines(),
		exercise.Flat.On("ReadLock", "ReadUnlock").Within(0.1).Worth(1),
	},
}}
