package exercise

// The promises that the progress check judges. A step is one operation on an atomic, a lock or
// a channel. Each bound is far above what a right solution needs in the checker's small
// scenarios, since a wrong one exceeds any bound.
var (
	// ObstructionFree: a call that runs alone ends within Bound steps.
	ObstructionFree = Promise{Check: Progress, Property: "obstruction-free", Bound: 100_000}
	// LockFree: under every schedule, some running call ends within Bound steps.
	LockFree = Promise{Check: Progress, Property: "lock-free", Bound: 100_000}
	// WaitFree: a call ends within Bound of its own steps, whatever its rivals do.
	WaitFree = Promise{Check: Progress, Property: "wait-free", Bound: 5_000}
	// StarvationFree: a call ends within Bound rounds in which every thread takes a step.
	StarvationFree = Promise{Check: Progress, Property: "starvation-free", Bound: 5_000}
	// FCFS: a thread that has taken Bound steps alone in Lock enters before any later caller.
	FCFS = Promise{Check: Progress, Property: "FCFS", Bound: 200}
	// GivesUpInTime: with all others frozen, a call with a patience ends within Bound steps, and
	// by the time that [Latest] gives.
	GivesUpInTime = Promise{Check: Progress, Property: "gives up in time", Bound: 100_000}
	// TimesOut: as GivesUpInTime, but only for a call that has the object to itself.
	TimesOut = Promise{Check: Progress, Property: "times out", Bound: 100_000}
	// PartnersMeet: while two calls with an endless patience are running, some call ends within Bound
	// steps, and neither gives up.
	PartnersMeet = Promise{Check: Progress, Property: "partners meet", Bound: 100_000}
	// ReadersShare: with no writer about, some reader gets in within Bound steps, though none leaves.
	ReadersShare = Promise{Check: Progress, Property: "readers share", Bound: 20_000}
	// NoWriterStarves: a waiting writer gets in within Bound rounds, though readers come for ever.
	NoWriterStarves = Promise{Check: Progress, Property: "no writer starves", Bound: 5_000}
	// Parallel: one update ends, within Bound steps, while another is frozen as it makes its change.
	Parallel = Promise{Check: Progress, Property: "parallel", Bound: 20_000}
)
