// Package dcss is the family of words with a restricted double-compare single-swap.
package dcss

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/multiword"
)

// Words has n control words and n data words, at first 0. Only DCSS changes a data word.
type Words interface {
	ReadControl(c int) int
	WriteControl(c, v int)
	Read(i int) int
	DCSS(c, control, i, expected, updated int) bool
}

const (
	readControl history.Method = iota
	writeControl
	read
	dcss
)

// swap is the arguments of a DCSS.
type swap struct{ c, control, i, expected, updated int }

func (s swap) String() string {
	return fmt.Sprintf("%d, %d, %d, %d, %d", s.c, s.control, s.i, s.expected, s.updated)
}

var word, value = multiword.Word, multiword.Value

var object = checker.Object[Words]{Name: "memory", Ops: []checker.Op[Words]{
	readControl:  checker.Ask1("ReadControl", Words.ReadControl, word).Reads(),
	writeControl: checker.Do2("WriteControl", Words.WriteControl, word, value),
	read:         checker.Ask1("Read", Words.Read, word).Reads(),
	dcss: checker.Ask1("DCSS", func(w Words, s swap) bool { return w.DCSS(s.c, s.control, s.i, s.expected, s.updated) },
		checker.Fields[swap](word, value, word, value, value)).ReadsIfFalse(),
}}

// Bind grades the solution that newWords makes.
func Bind[W Words](newWords func(n int) W) families.Family {
	newModel := func(n int) (Words, []int) { m := &model{make([]int, 2*n)}; return m, m.words }
	return multiword.Family(kind, object, newModel, func(n int) Words { return newWords(n) })
}

// model holds each control word, and then the data word with the same index.
type model struct{ words []int }

func control(c int) int { return 2 * c }
func data(i int) int    { return 2*i + 1 }

func (m *model) ReadControl(c int) int { return m.words[control(c)] }
func (m *model) WriteControl(c, v int) { m.words[control(c)] = v }
func (m *model) Read(i int) int        { return m.words[data(i)] }

func (m *model) DCSS(c, guard, i, expected, updated int) (ok bool) {
	if ok = m.ReadControl(c) == guard && m.Read(i) == expected; ok {
		m.words[data(i)] = updated
	}
	return ok
}

func (m *model) Describe() string {
	var controls, values []int
	for i := range len(m.words) / 2 {
		controls, values = append(controls, m.ReadControl(i)), append(values, m.Read(i))
	}
	return "held control " + multiword.Show(controls) + " with data " + multiword.Show(values)
}

var kind = multiword.Kind{
	Crowds: []int{1, 1, 1, 2}, Update: update, NearMiss: nearMiss,
	Look: func(d *multiword.Dealer, thread int) history.Op {
		return gen.Call(thread, gen.Pick(d.Rand, read, read, read, readControl), d.Word())
	},
	Observe: func(word int) []history.Op {
		return []history.Op{gen.Call(0, read, word), gen.Call(0, readControl, word)}
	},
	Move: func(thread, a, b, from, to int) history.Op {
		return gen.CallWith(thread, dcss, swap{b, 0, a, from, to})
	},
	Words: func(op history.Op) []int {
		if s := history.Rows[swap](op.List); s != nil {
			return []int{s[0].c, s[0].i}
		}
		return op.Args[:1]
	},
}

// nearMiss has one rival toggle the control word and another the data word, so that a call that
// expects 0 and 1 can see each, though they never held together. Half the time the call would
// change nothing, which tempts a solution to make do with reads.
func nearMiss(r *rand.Rand, shape checker.Shape) checker.Scenario {
	try := func(thread, guard, from, to int) history.Op {
		return gen.CallWith(thread, dcss, swap{0, guard, 0, from, to})
	}
	write := func(v int) history.Op { return gen.Call(1, writeControl, 0, v) }
	start := r.IntN(2)
	s := checker.Scenario{
		Size: 1, Before: []history.Op{try(0, 0, 0, start), write(start)},
		Threads: [][]history.Op{{try(0, 0, 1, gen.Pick(r, 1, 2))}, nil, nil}, After: gen.Each(read, 0),
	}
	for call := range shape.Calls {
		from := (start + call) % 2
		s.Threads[1], s.Threads[2] = append(s.Threads[1], write(1-from)), append(s.Threads[2], try(2, 1, from, 1-from))
	}
	return s
}

func update(d *multiword.Dealer, thread int) history.Op {
	c, i := d.Word(), d.Word()
	guard := d.Found(control(c))
	if gen.OneIn(d.Rand, 3) {
		return gen.Call(thread, writeControl, c, d.Replacement(guard))
	}
	old := d.Found(data(i))
	return gen.CallWith(thread, dcss, swap{c, guard, i, old, d.Replacement(old)})
}
