// Package multibuffer is the family of registers that hold several words, for one writer and n readers.
package multibuffer

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/record"
	"lockstep/families/rule"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Value is what a register holds.
type Value = [8]int

// Register holds zeros at first. One thread writes, and each reader has an id below the size. The writer
// needs none, so an id is an ordinary argument and not the [checker.Caller].
type Register interface {
	Read(id int) Value
	Write(v Value)
}

// numbered is a register whose values are written as numbers; see [record.Value].
type numbered interface {
	Read(id int) []int
	Write(number int)
}

const (
	read history.Method = iota
	write
)

const mostReaders = 128

var object = checker.Object[numbered]{
	Name: "register", Size: checker.Between(1, mostReaders).Counting("readers"), Model: func(int) numbered { return new(model) },
	Ops: []checker.Op[numbered]{
		read:  checker.Ask1("Read", numbered.Read, checker.Amount(0, mostReaders-1)).Reads(),
		write: checker.Do1("Write", numbered.Write, record.Value),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid},
	Searches:  []checker.Search{gen.Lap(lapping, 8, 256), stagger},
	Advice: rule.Advice(failure.Race, "The writer may fill a plain buffer only if no reader is using it, or can still come to choose it. "+
		"What says which buffers those are must be atomic."),
}

var fewBuffers = cost.Measure{
	Name: "few buffers", Bound: 8192, Of: cost.BytesHeld, Cores: 8, Title: "holds too much memory",
	Advice: "There were 8 readers. However long a ring of buffers is, the writer can come round to one that is still " +
		"being read. It has to know which those are, and then a few are enough.",
}

// Bind grades the solution that newRegister makes.
func Bind[R Register](newRegister func(readers int) R) families.Family {
	oneWriter := record.OneWriter(write, func(id int) history.Op { return gen.Call(id, read, id) })
	return families.Family{
		Target:    object.Bind(func(n int) numbered { return caller{sched.Built(newRegister(n))} }),
		Workloads: []workload.Workload{oneWriter}, Promises: []checker.Promise{fewBuffers.Under(oneWriter)},
	}
}

func valueOf(number int) (v Value) {
	record.Fill(v[:], number)
	return v
}

type model struct{ number int }

func (m *model) Read(int) []int   { return new(valueOf(m.number))[:] }
func (m *model) Write(number int) { m.number = number }
func (m *model) Describe() string { return fmt.Sprint("held ", valueOf(m.number)) }

type caller struct{ register Register }

func (c caller) Read(id int) []int { return new(c.register.Read(id))[:] }
func (c caller) Write(number int)  { c.register.Write(valueOf(number)) }
