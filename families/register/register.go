// Package register is the family of read-write registers.
package register

import (
	"cmp"
	"fmt"
	"math"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
)

// Register holds one number, at first 0, for threads with the ids 0 to n-1. Unless the exercise
// has many writers, thread 0 only writes and the others only read.
type Register interface {
	Read(id int) int
	Write(id, v int)
}

const (
	read history.Method = iota
	write
)

type options struct {
	Threads int `json:"threads"` // the only number that the construction supports
	// Strength is "safe" or "regular", which are Lamport's conditions for one writer. None means atomic.
	Strength    string `json:"strength"`
	Values      int    `json:"values"`       // how many it holds, from 0 up; none means every int
	ManyWriters bool   `json:"many_writers"` // every thread may both read and write
}

// Bind grades the solution that newRegister makes.
func Bind[R Register](newRegister func(n int) R) families.Family {
	return families.With(func(o options) families.Family {
		value, scripts := checker.Item, scenarios{o}
		if o.Values > 0 {
			value = checker.Between(0, o.Values-1)
		}
		object := checker.Object[Register]{
			Name: "register", Size: checker.Between(max(o.Threads, 2), cmp.Or(o.Threads, math.MaxInt)), Model: func(int) Register { return new(model) },
			Ops: []checker.Op[Register]{
				read:  checker.Ask1("Read", Register.Read, checker.Caller).Reads(),
				write: checker.Do2("Write", Register.Write, checker.Caller, value),
			},
			Revision: 1, Condition: o.condition, Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: scripts.sequential, Valid: scripts.valid},
		}
		return families.Family{
			Target:   object.Bind(func(n int) Register { return newRegister(n) }),
			Baseline: object.Bind(func(int) Register { return new(baseline) }), Workloads: workloads(o),
			BaselineName: "atomic.Int64",
		}
	})
}

type model struct{ value int }

func (m *model) Read(int) int     { return m.value }
func (m *model) Write(_, v int)   { m.value = v }
func (m *model) Describe() string { return fmt.Sprint("held ", m.value) }

func (o options) condition(spec *history.Spec) history.Condition {
	c := map[string]history.Condition{"": history.Linearizable(spec), "safe": history.SafeRegister(), "regular": history.RegularRegister()}[o.Strength]
	switch {
	case c == nil:
		panic(fmt.Sprintf(`the option strength is %q; make it "safe" or "regular", or leave it out`, o.Strength))
	case o.Values > 0:
		return rule.Both{First: rule.Func(o.stray), Second: c}
	}
	return c
}

// stray finds a Read that returns a value which the register cannot hold. Not even a safe one may do so.
func (o options) stray(h history.History) *history.Explanation {
	for i := range h.Calls {
		if c := &h.Calls[i]; c.Result.Value < 0 || c.Result.Value >= o.Values {
			return rule.Breach("value out of range", fmt.Sprintf("Read(%d) returned %d, but the register holds only 0 to %d. "+
				"Even a Read that overlaps a Write must return one of those.", c.Thread, c.Result.Value, o.Values-1), i)
		}
	}
	return nil
}
