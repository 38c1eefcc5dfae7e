// Package forkjoin is the family of task pools with futures.
package forkjoin

import (
	"lockstep/checker"
	"lockstep/families/tasks"
	"lockstep/grader/harness"
)

// Pool runs a task, which may fork others and joins each of them before it ends.
type Pool interface {
	Run(task func(worker int) int) int
	Fork(worker int, task func(worker int) int) (join func() int)
}

// Main grades the solution that newPool makes.
func Main[P Pool](newPool func(workers int) P) {
	bind := func(workers int) tasks.Pool {
		pool := checker.Built(newPool(workers))
		return tasks.Pool{Run: pool.Run, Fork: pool.Fork, Joins: true}
	}
	harness.Main(tasks.Family(bind, tasks.Call(tasks.Fibonacci, 15), tasks.Call(tasks.Matrix, 3)))
}
