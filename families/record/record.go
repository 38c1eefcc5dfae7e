// Package record is the family of values that are several words long, and are read and written whole.
package record

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/hardware/workload"
)

// Record holds a fixed number of words, at first zeros. The slices are that long, and stay the
// caller's. One thread writes, unless the exercise allows many.
type Record interface {
	Read(dst []int)
	Write(src []int)
}

const (
	read history.Method = iota
	write
)

// whole is a record as a caller sees it who brings the slices.
type whole interface {
	Read() []int
	Write(value int)
}

type options struct {
	ManyWriters bool `json:"many_writers"`
}

// Bind grades the solution that newRecord makes.
func Bind[R Record](newRecord func(words int) R) families.Family {
	return families.With(func(o options) families.Family {
		scripts := scenarios{manyWriters: o.ManyWriters}
		object := checker.Object[whole]{
			Name: "record", Size: checker.Between(1, 512).Counting("words"), Model: func(n int) whole { return &model{make([]int, n)} },
			Ops:       []checker.Op[whole]{read: checker.Ask("Read", whole.Read).Reads(), write: checker.Do1("Write", whole.Write, Value)},
			Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: sequential, Valid: scripts.valid},
			Searches:  []checker.Search{gen.Lap(lapping, 6, 256), gen.Lap(lapping, 10, 4096)},
		}
		oneWriter := OneWriter(write, func(id int) history.Op { return gen.Call(id, read) })
		oneWriter.Size = func(int) int { return 4 }
		return families.Family{
			Target:       object.Bind(func(n int) whole { return caller{sched.Built(newRecord(n)), n} }),
			Baseline:     object.Bind(func(n int) whole { return caller{&baseline{words: make([]int, n)}, n} }),
			BaselineName: "sync.RWMutex", Workloads: []workload.Workload{oneWriter},
		}
	})
}

// Value is the number that stands for all the words of a Write.
var Value = checker.Item.Shown(func(v int) string { return fmt.Sprintf("[%d …]", v) })

// Fill spells out a [Value]: 2 is [2 1002 2002 …], and 0 is zeros.
func Fill(words []int, value int) []int {
	clear(words)
	for i := 0; i < len(words) && value != 0; i++ {
		words[i] = value + 1000*i
	}
	return words
}

type model struct{ words []int }

func (m *model) Read() []int      { return m.words }
func (m *model) Write(value int)  { Fill(m.words, value) }
func (m *model) Describe() string { return fmt.Sprint("held ", m.words) }

type caller struct {
	record Record
	words  int
}

func (c caller) Read() []int {
	dst := spoil(sched.MadeSlice(make([]int, c.words), "dst"))
	c.record.Read(dst)
	return dst
}

func (c caller) Write(value int) {
	src := Fill(sched.MadeSlice(make([]int, c.words), "src"), value)
	c.record.Write(src)
	spoil(src)
}

// junk is in the caller's slice before a Read and after a Write, to show a word that is not
// filled in, and a slice that is kept.
const junk = -1

func spoil(words []int) []int {
	for i := range sched.Elements(words, true) {
		words[i] = junk
	}
	return words
}
