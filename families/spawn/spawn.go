// Package spawn is the family of task pools whose tasks never wait for each other.
package spawn

import (
	"lockstep/checker"
	"lockstep/families/tasks"
	"lockstep/grader/harness"
)

// Pool runs a task, and all that it spawns, directly or not.
type Pool interface {
	Run(task func(worker int))
	Spawn(worker int, task func(worker int))
}

// Main grades the solution that newPool makes.
func Main[P Pool](newPool func(workers int) P) {
	bind := func(workers int) tasks.Pool { return withoutResults(checker.Built(newPool(workers))) }
	harness.Main(tasks.Family(bind, tasks.Call(tasks.Fan, 1000), tasks.Call(tasks.Strands, 256)))
}

func withoutResults(pool Pool) tasks.Pool {
	return tasks.Pool{
		Run: func(task tasks.Task) int {
			pool.Run(func(worker int) { task(worker) })
			return 0
		},
		Fork: func(worker int, task tasks.Task) func() int {
			pool.Spawn(worker, func(worker int) { task(worker) })
			return nil
		},
	}
}
