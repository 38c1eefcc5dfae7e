package sched

// libraryCallWork is what a call into a costly library is taken to last, in steps.
const libraryCallWork = 32

var libraryWork int

// Costly wraps the function in each call of a library whose work is neither seen nor small.
func Costly[F any](function F) F {
	libraryWork += libraryCallWork
	return function
}

// TakeLibraryWork gives the estimate of such work since it was last taken. It belongs in the budget
// of a search, but in no limit on a run, which would hold a guess against the code.
func TakeLibraryWork() (work int) {
	work, libraryWork = libraryWork, 0
	return work
}
