package checker

import (
	"encoding/binary"
	"errors"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Plan is all that it takes to repeat a run.
type Plan struct {
	Scenario
	Dice  uint32
	Hold  int // see [search.Director]
	Turns []search.Turn
}

// Clone returns a copy that shares no memory with p.
func (p Plan) Clone() Plan {
	p.Scenario, p.Turns = p.Scenario.Clone(), slices.Clone(p.Turns)
	return p
}

// Encoder writes the numbers that a replay token is made of.
type Encoder []byte

// Ints appends numbers.
func (e *Encoder) Ints(numbers ...int) {
	for _, n := range numbers {
		*e = binary.AppendVarint(*e, int64(n))
	}
}

// Scenario appends a scenario.
func (e *Encoder) Scenario(target *Target, s Scenario) {
	spec := target.Spec
	threads := 2 * len(s.Threads)
	if s.Endless {
		threads++
	}
	if target.revision > 0 {
		e.Ints(-target.revision) // no size is negative
	}
	e.Ints(s.Size, threads)
	for _, ops := range slices.Concat([][]history.Op{s.Before, s.After}, s.Threads) {
		e.Ints(len(ops))
		var previous history.Op // differences repeat, so long scripts compress well
		for _, op := range ops {
			e.Ints(op.Thread*len(spec.Methods) + int(op.Method))
			for i := range spec.Methods[op.Method].Args {
				e.Ints(op.Args[i] - previous.Args[i])
				previous.Args[i] = op.Args[i]
			}
			if columns := target.methods[op.Method].columns(); columns != nil {
				e.Ints(len(op.List.Ints())/len(columns) - 1)
				e.Ints(op.List.Ints()...)
			}
		}
	}
}

// Plan appends a plan.
func (e *Encoder) Plan(target *Target, p Plan) {
	e.Scenario(target, p.Scenario)
	e.Ints(int(p.Dice), p.Hold/defaultHold, len(p.Turns))
	reached := map[sched.ThreadID]sched.Position{}
	for _, turn := range p.Turns {
		from := reached[turn.Thread]
		if from.Call != turn.Until.Call {
			from.Step = 0
		}
		e.Ints(int(turn.Thread), turn.Until.Call-from.Call, turn.Until.Step-from.Step)
		reached[turn.Thread] = turn.Until
	}
}

// Decoder reads what an [Encoder] wrote. After a mistake it gives zeros, and Err tells.
type Decoder struct {
	Data  []byte
	bad   bool
	stale bool // it is of another revision of the object
}

// NewDecoder reads the run in a replay token.
func NewDecoder(token string) *Decoder {
	run, err := failure.ParseToken(token)
	return &Decoder{Data: run, bad: err != nil}
}

// ErrStaleToken is returned for a token of another [Object.Revision].
var ErrStaleToken = errors.New("this replay token is from another version of this exercise's checks; run the check again for a new one")

// Limits on what a token may ask for.
const (
	maxCallers = sched.MaxThreads
	maxSize    = 1 << 20
	maxHolds   = 1000
)

// Int reads any number.
func (d *Decoder) Int() int {
	n, length := binary.Varint(d.Data)
	if length <= 0 {
		d.bad = true
		return 0
	}
	d.Data = d.Data[length:]
	return int(n)
}

// Below reads a number from 0 to limit-1.
func (d *Decoder) Below(limit int) int {
	n := d.Int()
	if n < 0 || n >= limit {
		d.bad = true
		return 0
	}
	return n
}

// Err reports whether the data was malformed or is not used up.
func (d *Decoder) Err() error {
	if d.stale {
		return ErrStaleToken
	}
	if d.bad || len(d.Data) > 0 {
		return failure.ErrBadToken
	}
	return nil
}

// Scenario reads a scenario that is valid for the target.
func (d *Decoder) Scenario(target *Target) Scenario {
	revision := 0
	if first, _ := binary.Varint(d.Data); first < 0 {
		revision = -d.Int()
	}
	if d.stale = !d.bad && revision != target.revision; d.stale {
		d.Data = nil
	}
	size, threads := d.Below(maxSize), d.Below(2*maxCallers)
	s := Scenario{Size: size, Endless: threads%2 == 1, Before: d.ops(target), After: d.ops(target)}
	for range threads / 2 {
		s.Threads = append(s.Threads, d.ops(target))
	}
	d.bad = d.bad || !target.Accepts(s)
	return s
}

func (d *Decoder) ops(target *Target) []history.Op {
	spec := target.Spec
	var ops []history.Op
	var previous history.Op
	for range d.Below(len(d.Data) + 1) {
		code := d.Below(maxCallers * len(spec.Methods))
		op := history.Op{Thread: code / len(spec.Methods), Method: history.Method(code % len(spec.Methods))}
		for i := range spec.Methods[op.Method].Args {
			previous.Args[i] += d.Int()
			op.Args[i] = previous.Args[i]
		}
		if list := target.methods[op.Method].list(); list.columns != nil {
			rows := 1 + d.Below(1+min(list.rows, 1)*len(d.Data))
			numbers := make([]int, rows*len(list.columns))
			for i := range numbers {
				numbers[i] = d.Int()
			}
			op.List = history.ListOf(numbers)
		}
		if ops = append(ops, op); d.bad {
			break
		}
	}
	return ops
}

// Plan reads a plan that is valid for the target.
func (d *Decoder) Plan(target *Target) Plan {
	p := Plan{Scenario: d.Scenario(target), Dice: uint32(d.Int()), Hold: d.Below(maxHolds) * defaultHold}
	reached := map[sched.ThreadID]sched.Position{}
	for range d.Below(len(d.Data) + 1) {
		thread := sched.ThreadID(d.Below(sched.MaxThreads))
		until := reached[thread]
		if calls := d.Int(); calls != 0 {
			until = sched.Position{Call: until.Call + calls}
		}
		until.Step += d.Int()
		reached[thread] = until
		p.Turns = append(p.Turns, search.Turn{Thread: thread, Until: until})
	}
	return p
}
