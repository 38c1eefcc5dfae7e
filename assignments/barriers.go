package assignments

import "lockstep/internal/exercise"

// A node with 16 children sees a quarter of the calls.
var spreadOverNodes = exercise.Spread.Within(0.35)

var barriers = []exercise.Exercise{{
	ID: "barriers/sense", Title: "The sense-reversing barrier",
	Family: "barrier", Allows: exercise.Atomics,
}, {
	ID: "barriers/combining", Title: "A combining tree barrier",
	Family: "barrier", Allows: exercise.Atomics,
	Promises: []exercise.Promise{spreadOverNodes.Worth(3).Defines(), exercise.ShortPath.Worth(2).Defines()},
}, {
	ID: "barriers/tournament", Title: "The tournament barrier",
	Family: "barrier", Allows: exercise.Registers,
	Promises: []exercise.Promise{exercise.ShortPath.Worth(5).Defines()},
}, {
	ID: "barriers/dissemination", Title: "The dissemination barrier",
	Family: "barrier", Allows: exercise.Registers,
	Promises: []exercise.Promise{exercise.FewestStages.Worth(5).Defines()},
}, {
	ID: "barriers/static", Title: "A static tree barrier",
	Family: "barrier", Allows: exercise.Atomics,
	Promises: []exercise.Promise{
		spreadOverNodes.Worth(2).Defines(),
		exercise.LinearTraffic.Worth(2).Defines(),
		exercise.ShortPath.Worth(1).Defines(),
	},
}}
