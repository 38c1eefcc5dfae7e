package model

// The shape of the machine.
const (
	MaxCores   = 64 // so that a set of cores fits in one word
	MaxSockets = 2
	LineBytes  = 64
)

// What things cost, in nanoseconds. The figures are round ones of the right order for a server.
const (
	tickNanos   = 1 // a turn of a loop or a function call
	hitNanos    = 1
	atomicNanos = 5 // more for a store or read-modify-write, which drains the store buffer
	missNanos   = 40
	remoteNanos = 120 // a miss that the other socket has to answer
	clockNanos  = 20  // reading the time
	yieldNanos  = 100
	lingerNanos = 200  // more for a second look at a word, on a machine that is [Config.Ideal]
	idealWait   = 1000 // the longest that such a machine lets a thread wait between two looks
	sleepNanos  = 1000 // on top of the time asked for
)

// queueRoom is how many misses can wait at one line. Further ones back up into the interconnect
// and hold up the misses to every other line, which is how test-and-set slows down the lock holder.
const queueRoom = 4

// briefPause is longer than a turn of a plain spin loop, even one that yields. Only what a pause
// has beyond it is subject to [Config.Stretch].
const briefPause = 250
