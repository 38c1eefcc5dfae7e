package spec

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// planner orders the calls on a queue or a stack, one removal at a time. It puts an item in only
// when it decides to take it out, and makes the earliest removal that it can. That needs no going
// back unless a value is put in more than once; then it may miss an order that exists.
type planner struct {
	calls []history.Call
	stack bool

	begun    int         // how many of the calls began before the deadline; the rest cannot matter yet
	deadline int         // the earliest end of a removal that is not yet placed
	items    []item      // begun and not yet removed
	removals []int       // begun, completed and not yet placed, by start
	spares   []int       // pending removals, by start
	surplus  map[int]int // how many more items have each value than completed removals return it
	repeats  bool        // some value is put in more than once
	now      int
	placed   []placement

	gone  uint64 // a hash of the calls placed
	tried map[uint64]bool
	looks *int // how many more items it may look at, whichever fork it is on
}

// item is a call that puts a value in, with the times at which it can still do so.
type item struct{ call, value, from, to int }

// placement is a call's moment. Calls at the same time go by rank.
type placement struct{ call, time, rank int }

// move is a completed removal at a time.
type move struct {
	call   int
	item   *item // nil if it finds nothing
	time   int
	inWay  []item // what pending removals must take first
	urgent int    // among moves at the same time, the least goes first
}

// Put is the method that adds an item, in both [Queue] and [Stack].
const Put history.Method = 0

// Propose proposes a linearization of the calls on a queue or a stack, which are in the order of their
// starts. It gives up after the given number of dead ends, or about a second's work.
func Propose(calls []history.Call, stack bool, deadEnds int) (order []int, ok bool) {
	order, verdict := plan(calls, stack, deadEnds)
	return order, verdict == history.Holds
}

// maxLooks is reached only where thousands of calls overlap, or the object holds tens of thousands of items.
const maxLooks = 1 << 30

// plan finds an order wherever there is one, if the items are distinct and no removal is pending. Only
// then is a failure a proof.
func plan(calls []history.Call, stack bool, deadEnds int) (order []int, verdict history.Verdict) {
	p := planner{calls: calls, stack: stack, surplus: map[int]int{}, tried: map[uint64]bool{}, looks: new(maxLooks)}
	put := map[int]bool{}
	for i, c := range calls {
		switch {
		case c.Method == Put:
			p.repeats, put[c.Args[0]] = p.repeats || put[c.Args[0]], true
			p.surplus[c.Args[0]]++
		case c.Pending():
			p.spares = append(p.spares, i)
		case c.Result.OK:
			p.surplus[c.Result.Value]--
		}
	}
	certain := !p.repeats && len(p.spares) == 0
	if found := p.finish(deadEnds); !found && certain && *p.looks >= 0 {
		return nil, history.Violated
	} else if !found {
		return nil, history.Undecided
	}
	for _, it := range p.items {
		if it.to != history.Never {
			p.putIn(it, history.Never)
		}
	}
	slices.SortFunc(p.placed, func(a, b placement) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.rank, b.rank)) })
	for _, placed := range p.placed {
		order = append(order, placed.call)
	}
	return order, history.Holds
}

// fork is a position to go back to, with the moves that have not been tried from it.
type fork struct {
	planner
	moves []move
	size  int
}

// maxHeld bounds the elements that all forks hold together. The oldest forks are given up.
const maxHeld = 1 << 20

// finish places the removals that are left.
func (p *planner) finish(deadEnds int) bool {
	var trail []fork
	held := 0
	for p.advance(); len(p.removals) > 0; p.advance() {
		var moves []move
		if !p.tried[p.gone] {
			moves = p.moves()
		}
		for len(moves) == 0 {
			if p.tried[p.gone] = true; len(trail) == 0 || len(p.tried) > deadEnds || *p.looks < 0 {
				return false
			}
			last := trail[len(trail)-1]
			*p, moves, trail, held = last.planner, last.moves, trail[:len(trail)-1], held-last.size
		}
		if p.repeats {
			f := fork{*p, moves[1:], len(p.items) + len(p.removals) + len(moves)}
			if len(moves[0].inWay) > 0 {
				p.surplus, f.size = maps.Clone(p.surplus), f.size+len(p.surplus)
			}
			for trail, held = append(trail, f), held+f.size; held > maxHeld; trail = trail[1:] {
				held, trail[0] = held-trail[0].size, fork{}
			}
			p.items, p.removals = slices.Clone(p.items), slices.Clone(p.removals)
		}
		p.make(moves[0])
	}
	return true
}

// advance takes in the calls that begin before the next removal must end.
func (p *planner) advance() {
	p.deadline = history.Never
	for _, i := range p.removals {
		p.deadline = min(p.deadline, p.calls[i].End)
	}
	for ; p.begun < len(p.calls) && p.calls[p.begun].Start <= p.deadline; p.begun++ {
		if c := p.calls[p.begun]; c.Method == Put {
			p.items = append(p.items, item{call: p.begun, value: c.Args[0], from: c.Start, to: c.End})
		} else if !c.Pending() {
			p.removals, p.deadline = append(p.removals, p.begun), min(p.deadline, c.End)
		}
	}
}

// moves lists the removals that can come next, the most promising first.
func (p *planner) moves() (moves []move) {
	consider := func(m move) {
		if p.clearWay(&m) {
			moves = append(moves, m)
		}
	}
	for _, i := range p.removals {
		if *p.looks -= len(p.items); *p.looks < 0 {
			return nil
		}
		c := p.calls[i]
		if !c.Result.OK {
			consider(move{call: i, time: max(p.now, c.Start), urgent: math.MinInt})
			continue
		}
		for _, it := range p.items {
			if it.value != c.Result.Value {
				continue
			}
			m := move{call: i, item: new(it), time: max(p.now, c.Start, it.from), urgent: it.to}
			if p.stack {
				m.urgent = -min(it.to, m.time)
			}
			consider(m)
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int {
		if p.repeats && len(a.inWay) != len(b.inWay) { // pending removals are then a last resort
			return len(a.inWay) - len(b.inWay)
		}
		return cmp.Or(a.time-b.time, cmp.Compare(a.urgent, b.urgent), p.calls[a.call].End-p.calls[b.call].End)
	})
	return moves
}

// span is the time in which no other item may be put in, if it is to stay longer than it.
func (p *planner) span(it *item, removedAt int) (from, to int) {
	switch {
	case it == nil:
		return math.MinInt, removedAt
	case p.stack:
		return min(it.to, removedAt), removedAt
	default:
		return math.MinInt, it.from
	}
}

// clearWay reports whether m can be made by the deadline. It may delay m until enough pending
// removals have begun to take the items in its way, which no completed removal may be waiting for.
func (p *planner) clearWay(m *move) bool {
	for m.time < p.deadline && *p.looks >= 0 {
		from, to := p.span(m.item, m.time)
		m.inWay = nil
		for i := range p.items {
			if p.stack { // what is in the way is most likely near the end that items leave by
				i = len(p.items) - 1 - i
			}
			*p.looks--
			it := p.items[i]
			if it.from <= from || it.to >= to {
				continue
			}
			if p.surplus[it.value] <= 0 || len(m.inWay) == len(p.spares) {
				return false
			}
			m.inWay = append(m.inWay, it)
		}
		if len(m.inWay) == 0 || p.calls[p.spares[len(m.inWay)-1]].Start <= m.time {
			return true
		}
		m.time = p.calls[p.spares[len(m.inWay)-1]].Start
	}
	return false
}

func (p *planner) make(m move) {
	p.now = m.time
	slices.SortFunc(m.inWay, func(a, b item) int { return cmp.Compare(a.to, b.to) })
	if p.stack {
		slices.Reverse(m.inWay)
	}
	for _, it := range m.inWay {
		p.remove(p.spares[0], &it)
		p.spares = p.spares[1:]
		p.surplus[it.value]--
	}
	p.remove(m.call, m.item)
	p.removals = slices.DeleteFunc(p.removals, func(i int) bool { return i == m.call })
}

// remove places a removal and the call that puts its item in, and keeps other items out of the way.
func (p *planner) remove(call int, it *item) {
	if it != nil {
		at := slices.IndexFunc(p.items, func(other item) bool { return other.call == it.call })
		it = new(p.items[at]) // its times may have narrowed since the move was found
		p.items = slices.Delete(p.items, at, at+1)
		p.putIn(*it, p.now)
		p.gone ^= hash(it.call)
	}
	p.gone ^= hash(call)
	p.placed = append(p.placed, placement{call, p.now, len(p.placed)})
	from, to := p.span(it, p.now)
	for i := range p.items {
		if other := &p.items[i]; other.from > from {
			other.from = max(other.from, to)
		} else if from < other.to && other.to < to {
			other.to = from
		}
	}
}

// putIn places an item as early as it can in a queue, and as late as it can in a stack.
func (p *planner) putIn(it item, removedAt int) {
	at := placement{it.call, it.from, len(p.placed)}
	if p.stack && it.to < removedAt {
		at.time, at.rank = it.to, -len(p.placed) // below the items that left before it
	} else if p.stack {
		at.time = removedAt
	}
	p.placed = append(p.placed, at)
}

func hash(call int) uint64 { return rand.NewPCG(uint64(call), 0).Uint64() }
