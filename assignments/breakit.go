package assignments

import "lockstep/internal/exercise"

var breakit = []exercise.Exercise{
	exercise.BreakIt("breakit/lockone", "Deadlock a lock made of flags"),
	exercise.BreakIt("breakit/locktwo", "Strand a thread at a lock made of a victim"),
	exercise.BreakIt("breakit/list", "Make a list without locks lose a removal"),
	exercise.BreakIt("breakit/aba", "Fool a recycling stack with ABA"),
}
