// Package rcu is the family of read-copy-update: read sections, and a call that waits them out.
package rcu

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// RCU serves readers with the ids 0 to n-1, whose sections do not nest. Any thread that is outside
// a section may call Synchronize.
type RCU interface {
	ReadLock(id int)
	ReadUnlock(id int)
	Synchronize()
}

// Main grades the solution that newRCU makes.
func Main[R RCU](newRCU func(n int) R) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newRCU)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

const (
	readLock history.Method = iota
	readUnlock
	synchronize
)

// The specification counts the open sections. It holds for one call at a time only: a Synchronize
// need not outlast the sections that begin while it runs, so no moment need be free of them.
var specification = &history.Spec{
	Name: "RCU",
	Methods: []history.Signature{
		readLock:    {Name: "ReadLock", TakesID: true},
		readUnlock:  {Name: "ReadUnlock", TakesID: true, Releases: true},
		synchronize: {Name: "Synchronize"},
	},
	Init: func(int) history.State { return history.State{0} },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch op.Method {
		case readLock:
			s[0]++
		case readUnlock:
			s[0]--
		}
		return s, history.Result{}, op.Method != synchronize || s[0] == 0
	},
}

func bind[R RCU](newRCU func(n int) R) func(int) checker.Object {
	return func(n int) checker.Object {
		rcu := checker.Built(newRCU(n))
		return func(op history.Op) history.Result {
			switch op.Method {
			case readLock:
				rcu.ReadLock(op.Thread)
			case readUnlock:
				rcu.ReadUnlock(op.Thread)
			default:
				rcu.Synchronize()
			}
			return history.Result{}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject, Sized: true,
		Condition: &gracePeriods{}, Breach: report.KindConsistency, MayWait: mayWait,
		Sequential: sequential, Generate: generate, Valid: sections.Valid,
	}
}
