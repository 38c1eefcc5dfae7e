// Package sharedptr is the family of shared pointers that can be loaded and replaced at once, and that
// free each value after its last holder.
package sharedptr

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/reclaim"
)

// Pointer is graded with values of type int, and starts at 0.
type Pointer[R Ref] interface {
	Load() R
	Store(value int)
	Close()
}

// Ref keeps one value alive until it is released.
type Ref interface {
	Get() *int
	Release()
}

// user is a pointer as a caller sees it who releases what it loads.
type user interface {
	Store(value int)
	Read() int
	Close()
	StoreHolding(value int)
}

const (
	store        = reclaim.Put
	read         = reclaim.Take
	storeHolding = reclaim.Close + 1
)

var object = checker.Object[user]{
	Name: "pointer", Model: func(int) user { return new(model) },
	Ops: []checker.Op[user]{
		store:         checker.Do1("Store", user.Store, checker.Item),
		read:          checker.Ask("Read", user.Read).Reads(),
		reclaim.Close: reclaim.CloseOp[user](),
		storeHolding:  checker.Do1("StoreHolding", user.StoreHolding, checker.Item),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: reclaim.ClosesLast}, Advice: reclaim.Advice,
}

// Bind grades the solution that newPointer makes.
func Bind[P Pointer[R], R Ref](newPointer func(value int) P) families.Family {
	return families.Family{
		Target:   object.Bind(func(int) user { return caller[R]{sched.Built(newPointer(0))} }),
		Promises: []checker.Promise{prompt, reclaim.FromTheHeap(replacing)},
	}
}

type model struct{ value int }

func (m *model) Store(value int)        { m.value = value }
func (m *model) StoreHolding(value int) { m.value = value }
func (m *model) Read() int              { return m.value }
func (m *model) Close()                 {}
func (m *model) Describe() string       { return fmt.Sprint("held ", m.value) }

type caller[R Ref] struct{ Pointer[R] }

func (c caller[R]) Read() int {
	return c.hold(func() {
		sched.Step(sched.Idle, nil, 0)
		sched.Describe("holds the value for a while")
	})
}

func (c caller[R]) StoreHolding(value int) { c.hold(func() { c.Store(value) }) }

// hold reads the value before and after something else happens.
func (c caller[R]) hold(meanwhile func()) int {
	ref := c.Load()
	first := look(ref)
	meanwhile()
	if again := look(ref); again != first {
		sched.Fail(failure.Consistency, fmt.Sprintf("A value that is held has changed from %d to %d. Was its node freed, and used again?", first, again))
	}
	ref.Release()
	return first
}

func look[R Ref](ref R) int {
	value := sched.Read(ref.Get())
	if value == nil || sched.Active() && !sched.InLiveNode(value) {
		sched.Fail(failure.Rule, "Get must return a pointer into a node from kit.Alloc.")
	}
	return *value
}

var prompt = checker.Gauge{
	Name: "prompt", Unit: "spare nodes", Title: "a value outlives its holders", Alone: true, Searches: holding,
	Message: "It has %d more nodes than the values in use need. The call that lets go of a value last must free it.",
	Attach: func(object checker.Instance, report func(int)) checker.Instance {
		perValue, running := max(sched.LiveNodes(), 1), 0
		return func(op history.Op) history.Result {
			running++
			result := object(op)
			running--
			report(sched.LiveNodes() - perValue*(1+3*running)) // a call may have the value that it holds, the new one and the one that it replaces
			return result
		}
	},
}.Promise()
