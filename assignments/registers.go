package assignments

import "lockstep/internal/exercise"

var registers = []exercise.Exercise{{
	ID: "registers/safemrsw", Title: "A safe register for many readers",
	Family: "register", Allows: builtOn(exercise.SafeSRSW), Promises: waitFreeRegister,
	Bounds: exercise.Bounds{Strength: exercise.Safe},
}, {
	ID: "registers/regularbool", Title: "A regular Boolean register",
	Family: "register", Allows: builtOn(exercise.SafeBoolMRSW), Promises: waitFreeRegister,
	Bounds: exercise.Bounds{Strength: exercise.Regular, Values: 2},
}, {
	ID: "registers/regularm", Title: "A regular register with eight values",
	Family: "register", Allows: builtOn(exercise.RegularBoolMRSW), Promises: waitFreeRegister,
	Bounds: exercise.Bounds{Strength: exercise.Regular, Values: 8},
}, {
	ID: "registers/atomicsrsw", Title: "An atomic register for one reader",
	Family: "register", Allows: builtOn(exercise.RegularSRSW), Promises: waitFreeRegister,
	Bounds: exercise.Bounds{Threads: 2},
}, {
	ID: "registers/atomicmrsw", Title: "An atomic register for many readers",
	Family: "register", Allows: builtOn(exercise.AtomicSRSW), Promises: waitFreeRegister,
}, {
	ID: "registers/atomicmrmw", Title: "An atomic register for many writers",
	Family: "register", Allows: builtOn(exercise.AtomicMRSW), Promises: waitFreeRegister,
	Bounds: exercise.Bounds{ManyWriters: true},
}}

var waitFreeRegister = []exercise.Promise{
	exercise.WaitFree.On("Read").Worth(3).Defines(),
	exercise.WaitFree.On("Write").Worth(2).Defines(),
}

// builtOn allows one base register, and no other way for threads to share anything.
func builtOn(base exercise.Primitive) exercise.Allowed { return exercise.Allowed{exercise.Maps, base} }
