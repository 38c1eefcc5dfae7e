// Package refcount is the family of reference counts.
package refcount

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Ref counts the references to an object. Its maker holds the first.
type Ref interface {
	Get()             // adds one, for a caller that holds one
	TryGet() bool     // adds one, unless the last is gone
	Put() (last bool) // gives one up
}

// Main grades the solution that newRef makes.
func Main[R Ref](newRef func() R) {
	harness.Main(harness.Family{Subject: func(exercise.Bounds) *checker.Subject { return subject(bind(newRef)) }})
}

const (
	get history.Method = iota
	tryGet
	put
)

// Get and Put both need a reference, so a script leaves them out after a TryGet that has failed.
var specification = &history.Spec{
	Name: "reference count",
	Methods: []history.Signature{
		get:    {Name: "Get", Releases: true},
		tryGet: {Name: "TryGet", Returns: history.Bool, Timed: true},
		put:    {Name: "Put", Returns: history.Bool, Releases: true},
	},
	Init: func(int) history.State { return history.State{1} },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		var result history.Result
		switch {
		case op.Method == put:
			s[0]--
			result.OK = s[0] == 0
		case s[0] > 0:
			s[0]++
			result.OK = op.Method == tryGet
		}
		return s, result, true
	},
}

func bind[R Ref](newRef func() R) func(int) checker.Object {
	return func(int) checker.Object {
		ref := checker.Built(newRef())
		return func(op history.Op) history.Result {
			switch op.Method {
			case get:
				ref.Get()
				return history.Result{}
			case tryGet:
				return history.Result{OK: ref.TryGet()}
			default:
				return history.Result{OK: ref.Put()}
			}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject,
		Condition: releasedOnce{}, Breach: report.KindConsistency,
		Sequential: sequential, Generate: generate, Valid: valid,
	}
}
