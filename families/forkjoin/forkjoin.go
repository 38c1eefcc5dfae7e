// Package forkjoin is the family of task pools with futures.
package forkjoin

import (
	"lockstep/families"
	"lockstep/families/tasks"
)

// Pool runs a task, which may fork others and joins each of them before it ends.
type Pool interface {
	Run(task func(worker int) int) int
	Fork(worker int, task func(worker int) int) (join func() int)
}

// Bind grades the solution that newPool makes.
func Bind[P Pool](newPool func(workers int) P) families.Family {
	asPool := func(pool P) tasks.Pool { return tasks.Pool{Run: pool.Run, Fork: pool.Fork, Joins: true} }
	return tasks.Family(newPool, asPool, tasks.Call(tasks.Fibonacci, 15), tasks.Call(tasks.Matrix, 3))
}
