// Package spawn is the family of task pools whose tasks never wait for each other.
package spawn

import (
	"lockstep/families"
	"lockstep/families/tasks"
)

// Pool runs a task, and all that it spawns, directly or not.
type Pool interface {
	Run(task func(worker int))
	Spawn(worker int, task func(worker int))
}

// Bind grades the solution that newPool makes.
func Bind[P Pool](newPool func(workers int) P) families.Family {
	return tasks.Family(newPool, withoutResults, tasks.Call(tasks.Fan, 1000), tasks.Call(tasks.Strands, 256))
}

func withoutResults[P Pool](pool P) tasks.Pool {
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
