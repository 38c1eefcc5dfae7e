package assignments

import "lockstep/internal/exercise"

var snapshot = []exercise.Exercise{{
	ID: "snapshot/doublecollect", Title: "A snapshot by double collect",
	Family: "snapshot", Allows: exercise.Registers,
	Promises: []exercise.Promise{
		exercise.WaitFree.On("Update").Worth(2).Defines(),
		exercise.ObstructionFree.On("Scan").Worth(3).Defines(),
	},
}, {
	ID: "snapshot/waitfree", Title: "A wait-free snapshot: updates help scans",
	Family: "snapshot", Allows: exercise.Registers,
	Promises: []exercise.Promise{
		exercise.WaitFree.On("Update").Worth(2).Defines(),
		exercise.WaitFree.On("Scan").Worth(3).Defines(),
	},
}}
