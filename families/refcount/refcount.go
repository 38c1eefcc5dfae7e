// Package refcount is the family of reference counts.
package refcount

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
)

// Ref counts the references to an object. Its maker holds the first.
type Ref interface {
	Get()             // adds one, for a caller that holds one
	TryGet() bool     // adds one, unless the last is gone
	Put() (last bool) // gives one up
}

const (
	get history.Method = iota
	tryGet
	put
)

// Object describes a reference count. Get and Put both need a reference, so they are left out after
// a TryGet that has failed.
var Object = checker.Object[Ref]{
	Name: "reference count",
	Ops: []checker.Op[Ref]{
		get:    checker.Do("Get", Ref.Get).Releases(),
		tryGet: checker.Ask("TryGet", Ref.TryGet).Tries(),
		put:    checker.Ask("Put", Ref.Put).Releases(),
	},
	Condition: rule.Of(releasedOnce),
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid},
}

// Bind grades the solution that newRef makes.
func Bind[R Ref](newRef func() R) families.Family {
	return families.Family{Target: Object.Bind(func(int) Ref { return newRef() })}
}
