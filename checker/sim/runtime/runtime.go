// Package runtime stands in for the parts of the standard runtime that a solution may use.
package runtime

import "lockstep/checker/sched"

func Gosched() { sched.Yield() }

func NumCPU() int { return sched.Processors() }

func GOMAXPROCS(int) int { return sched.Processors() }

func GC() {}
