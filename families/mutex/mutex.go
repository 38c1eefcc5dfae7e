// Package mutex is the family of locks.
package mutex

import (
	"fmt"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/workload"
)

// Mutex lets in one at a time of the threads with the ids 0 to n-1.
type Mutex interface {
	Lock(id int)
	Unlock(id int)
}

// The methods, which come first in every family of locks.
const (
	Lock history.Method = iota
	Unlock
)

// Describe describes a lock that keeps [Exclusion]. A family with more methods adds them.
func Describe[M Mutex](model func(int) M, rounds gen.Rounds) checker.Object[M] {
	return checker.Object[M]{
		Name: "lock", Size: gen.Threads(rounds.Threads), Model: model, Condition: Exclusion(), Scenarios: rounds.Scenarios(),
		Ops: []checker.Op[M]{Lock: checker.Do1("Lock", M.Lock, checker.Caller), Unlock: checker.Do1("Unlock", M.Unlock, checker.Caller).Releases()},
	}
}

// Round is a Lock and its Unlock.
var Round = []history.Method{Lock, Unlock}

// Contended has all threads fight over short critical sections.
var Contended = workload.Sections{Name: "contended", Lock: Lock, Unlock: Unlock, Inside: 50, Outside: 50}

type options struct {
	Threads   int  `json:"threads"`   // the only number that the algorithm supports
	Reentrant bool `json:"reentrant"` // the holder may lock it again
}

// Bind grades the solution that newMutex makes.
func Bind[M Mutex](newMutex func(n int) M) families.Family {
	return families.With(func(o options) families.Family {
		object := Describe(func(int) Mutex { return new(Model) }, gen.Rounds{Round: Round, Threads: o.Threads})
		if o.Reentrant {
			object.Scenarios = checker.Scenarios{Generate: generateNested, Sequential: nestedSequential, Valid: nested.Valid}
			object.Limits = checker.Limits{Items: 300, ItemsAre: "nested locks"}
		}
		return families.Family{
			Target: object.Bind(func(n int) Mutex { return newMutex(n) }), Baseline: object.Bind(func(int) Mutex { return new(Baseline) }),
			BaselineName: "sync.Mutex",
			Promises:     []checker.Promise{progress.FCFS(Lock)}, Workloads: []workload.Workload{Contended.Workload().Within(o.Threads)},
		}
	})
}

// Model is a lock that its holder may take again.
type Model struct {
	checker.Waits
	Holders []int // the holder's id, once for each Lock that it has yet to undo
}

// Lock implements [Mutex].
func (m *Model) Lock(id int) {
	m.WaitUntil(len(m.Holders) == 0 || m.Holders[0] == id)
	m.Holders = append(m.Holders, id)
}

// Unlock implements [Mutex].
func (m *Model) Unlock(int) { m.Holders = m.Holders[:max(len(m.Holders)-1, 0)] }

// Describe is for explanations.
func (m *Model) Describe() string {
	if len(m.Holders) == 0 {
		return "was free"
	}
	return fmt.Sprint("was held by thread ", m.Holders[0])
}

// Baseline is Go's own lock.
type Baseline struct{ sync.Mutex }

// Lock implements [Mutex].
func (b *Baseline) Lock(int) { b.Mutex.Lock() }

// Unlock implements [Mutex].
func (b *Baseline) Unlock(int) { b.Mutex.Unlock() }
