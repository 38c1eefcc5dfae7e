package checker

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// NewRand derives a generator for one purpose from a seed. The hash keeps the seed secret from anyone
// who sees the scenarios.
func NewRand(seed uint64, purpose string) *rand.Rand {
	sum := sha256.Sum256(binary.LittleEndian.AppendUint64([]byte(purpose), seed))
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(sum[:8]), binary.LittleEndian.Uint64(sum[8:])))
}

func oneIn(r *rand.Rand, n int) bool { return r.IntN(n) == 0 }

func pick[V any](r *rand.Rand, values ...V) V { return values[r.IntN(len(values))] }

// dealer draws the calls of one scenario from the description alone. Where calls can wait, it plays
// them on the model as it goes, and so finds calls that can all finish in the order of their drawing.
type dealer struct {
	*Target
	r       *rand.Rand
	shape   Shape
	sources map[*domain]func() int
	starts  []history.Method // of rounds
	state   history.State
	utmost  bool // lists and amounts are as large as they may be
}

func (t *Target) newDealer(r *rand.Rand, shape Shape) (d *dealer, size int, ids []int) {
	d = &dealer{Target: t, r: r, shape: shape, sources: map[*domain]func() int{}}
	for i, m := range t.methods {
		if !m.Releases {
			d.starts = append(d.starts, history.Method(i))
		}
	}
	switch {
	case t.size != nil && t.takesIDs():
		size, _ = shape.Callers(r, 0)
		size, ids = shape.Callers(r, min(max(size, t.size.first), t.size.last))
	case t.size != nil:
		size = t.size.deal(r, shape)()
		fallthrough
	default:
		ids = r.Perm(shape.Threads)
	}
	if t.waits {
		d.state = t.Spec.Init(size)
	}
	return d, size, ids
}

func (d *dealer) number(from *domain) int {
	if d.utmost && from.shrink == lower && from.last < math.MaxInt {
		return from.last
	}
	if d.sources[from] == nil {
		d.sources[from] = from.deal(d.r, d.shape)
	}
	return d.sources[from]()
}

// bePatient says whether the calls to come may wait for ever, as only those of the threads can.
func (d *dealer) bePatient(patient bool) {
	d.shape.Patient = patient
	delete(d.sources, Patience.domain)
}

const fewRows = 6

func (d *dealer) call(id int, m history.Method) history.Op {
	op, args := history.Op{Thread: id, Method: m}, []int(nil)
	for _, p := range d.methods[m].params {
		var list []int
		rows := 1 + d.r.IntN(min(max(p.rows, 1), fewRows))
		if d.utmost {
			rows = max(p.rows, 1)
		}
		for _, column := range slices.Repeat(p.columns, rows) {
			list = append(list, d.number(column))
			op.List = history.ListOf(list)
		}
		if p.domain != nil {
			args = append(args, d.number(p.domain))
		}
	}
	copy(op.Args[:], args)
	return op
}

// round appends a call of one of some methods, and the call that releases what it has taken. If
// the model says that it would wait, it looks for another.
func (d *dealer) round(ops []history.Op, id int, methods []history.Method) []history.Op {
	const tries = 8
	op := d.call(id, pick(d.r, methods...))
	for try := 0; !d.plays(op) && try < tries; try++ {
		op = d.call(id, pick(d.r, d.starts...))
	}
	if ops = append(ops, op); d.release(op.Method) >= 0 {
		ops = append(ops, d.undoing(op, d.call(id, d.release(op.Method))))
		d.plays(ops[len(ops)-1])
	}
	return ops
}

func (d *dealer) plays(op history.Op) (ready bool) {
	if d.state == nil {
		return true
	}
	d.state, _, ready = d.Spec.Apply(d.state, op)
	return ready
}

// release is the method that must follow m, or -1.
func (t *Target) release(m history.Method) history.Method {
	return history.Method(slices.IndexFunc(t.methods, func(other *method) bool { return slices.Contains(other.follows, t.methods[m].Name) }))
}

// undoing makes a release give back just what was taken, such as the same key.
func (t *Target) undoing(taken, release history.Op) history.Op {
	from := t.methods[taken.Method].domains()
	for slot, d := range t.methods[release.Method].domains() {
		if i := slices.Index(from, d); i >= 0 {
			release.Args[slot], from[i] = taken.Args[i], nil
		}
	}
	return release
}

// domains are those of the numbers in Op.Args.
func (m *method) domains() (domains []*domain) {
	for _, p := range m.params {
		if p.domain != nil {
			domains = append(domains, p.domain)
		}
	}
	return domains
}

func (t *Target) roundsAreWhole(s Scenario) bool {
	for _, ops := range s.scripts() {
		for rest := *ops; len(rest) > 0; rest = rest[1:] {
			if first, release := rest[0], t.release(rest[0].Method); release >= 0 {
				if rest = rest[1:]; len(rest) == 0 || rest[0].Method != release ||
					rest[0].Thread != first.Thread || rest[0] != t.undoing(first, rest[0]) {
					return false
				}
			} else if t.methods[first.Method].Releases {
				return false
			}
		}
	}
	return true
}

// mood draws the methods that one thread favours: all alike, one, or a few.
func (d *dealer) mood() []history.Method {
	one := func() history.Method { return pick(d.r, d.starts...) }
	return pick(d.r, d.starts, d.starts, []history.Method{one()}, append([]history.Method{one(), one()}, d.starts...))
}

func (t *Target) randomScenario(r *rand.Rand, shape Shape) Scenario {
	d, size, ids := t.newDealer(r, shape)
	s := Scenario{Size: size, Endless: shape.Endless, Threads: make([][]history.Op, len(ids))}
	setUp := d.mood()
	d.bePatient(false)
	for range shape.Age(r) + pick(r, 0, 0, 1, 1, 2, 3) {
		s.Before = d.round(s.Before, pick(r, ids...), setUp)
	}
	// A later call would often make up for a wake-up that was lost, so some scenarios leave calls waiting.
	if !shape.Finishing && shape.Threads*shape.Calls <= 10 && oneIn(r, 5) {
		d.state = nil
	}
	var turns []int
	d.bePatient(shape.Patient)
	moods := make([][]history.Method, len(ids))
	for i := range ids {
		turns, moods[i] = append(turns, slices.Repeat([]int{i}, shape.Length(r, i))...), d.mood()
	}
	r.Shuffle(len(turns), func(i, j int) { turns[i], turns[j] = turns[j], turns[i] })
	for _, i := range turns {
		s.Threads[i] = d.round(s.Threads[i], ids[i], moods[i])
	}
	// Calls of one method in a row drain a container, or look at every key.
	d.bePatient(false)
	for _, i := range r.Perm(len(d.starts)) {
		for range 1 + r.IntN(min(len(turns), 6)+1) {
			s.After = d.round(s.After, ids[0], d.starts[i:i+1])
		}
	}
	return s
}

func (t *Target) randomSequences(r *rand.Rand) (scenarios []Scenario) {
	for _, calls := range slices.Concat(slices.Repeat([]int{2, 4, 6, 8, 12}, 24), []int{40, 40, 40, 300, 300, 3000}) {
		d, size, ids := t.newDealer(r, Shape{Threads: 1 + r.IntN(4), Calls: min(calls, 300)})
		s, methods := Scenario{Size: size}, d.starts
		for i := range calls {
			d.utmost = calls == 40 && i%2 == 1
			if i%max(calls/4, 4) == 0 {
				methods = d.mood()
			}
			s.Before = d.round(s.Before, pick(r, ids...), methods)
		}
		// The last call may be one that has to wait.
		d.state, d.utmost = nil, false
		s.Before = d.round(s.Before, ids[0], d.starts)
		scenarios = append(scenarios, s)
	}
	return scenarios
}
