// Package runtime stands in for the parts of the standard runtime that a solution may use.
package runtime

import "lockstep/checker/sched"

// cpus is the same everywhere, so that a grade does not depend on the machine.
const cpus = 4

func Gosched() { sched.Yield() }

func NumCPU() int { return cpus }

func GOMAXPROCS(int) int { return cpus }

func GC() {}
