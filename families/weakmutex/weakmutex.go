// Package weakmutex is the family of locks under weak memory. Such a lock must also hand over the plain
// data that it guards.
package weakmutex

import (
	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/mutex"
	"lockstep/families/orders"
)

type options struct {
	Threads int `json:"threads"` // the only number that the algorithm supports
}

// Bind grades the solution that newMutex makes.
func Bind[M mutex.Mutex](newMutex func(n int) M) families.Family {
	return families.With(func(o options) families.Family {
		object := mutex.Describe(func(int) mutex.Mutex { return new(mutex.Model) }, gen.Rounds{Round: mutex.Round, Threads: o.Threads})
		object.Advice = advice
		target := object.Bind(func(n int) mutex.Mutex {
			lock := sched.Built(newMutex(n))
			if !sched.Active() { // real memory has no orders to get wrong
				return lock
			}
			return &guarding{lock: lock, data: sched.Made(new(int), "guardedData")}
		})
		return orders.Adapt(families.Family{Target: target, Promises: []checker.Promise{progress.FCFS(mutex.Lock)}})
	})
}

func advice(f *failure.Failure) string {
	if f.Kind == failure.Race && f.File == "" {
		return "The caller writes guardedData while it holds the lock. So the step that lets a Lock in must acquire what the last Unlock has released."
	}
	return orders.Advice(f)
}

// guarding writes a plain variable in each critical section.
type guarding struct {
	lock   mutex.Mutex
	data   *int
	inside int
	broken bool // two have been inside at once, which the history shows better than a race would
}

func (g *guarding) Lock(id int) {
	g.lock.Lock(id)
	if g.inside++; g.inside > 1 {
		g.broken = true
	}
	if !g.broken {
		*g.data++
		sched.Write(g.data)
	}
}

func (g *guarding) Unlock(id int) {
	sched.Step(sched.Idle, nil, 0) // the section ends at this step, for the history too
	g.inside--
	g.lock.Unlock(id)
}
