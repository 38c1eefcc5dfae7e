package transcript

import (
	"cmp"
	"math"
	"slices"

	"lockstep/checker/history"
)

// planner orders the calls on a queue or a stack, one removal at a time and without going back.
// It puts an item in only when it decides to take it out, and always makes the earliest removal
// that it can. Where an item is put in more than once, it may miss an order that exists.
type planner struct {
	calls []history.Call
	stack bool

	items    []item      // not yet removed
	removals []int       // completed and not yet placed, by start
	spares   []int       // pending removals, by start
	awaited  map[int]int // how many of the completed removals return each value
	now      int
	placed   []placement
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

// plan proposes a linearization of calls, which are in the order of their starts.
func plan(calls []history.Call, stack bool) (order []int, ok bool) {
	p := planner{calls: calls, stack: stack, awaited: map[int]int{}}
	for i, c := range calls {
		switch {
		case c.Method == put:
			p.items = append(p.items, item{call: i, value: c.Args[0], from: c.Start, to: c.End})
		case c.Pending():
			p.spares = append(p.spares, i)
		default:
			p.removals = append(p.removals, i)
			if c.Result.OK {
				p.awaited[c.Result.Value]++
			}
		}
	}
	for len(p.removals) > 0 {
		moves := p.moves()
		if len(moves) == 0 {
			return nil, false
		}
		p.make(slices.MinFunc(moves, func(a, b move) int {
			return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.urgent, b.urgent))
		}))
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
	return order, true
}

// moves lists the removals that can come next.
func (p *planner) moves() (moves []move) {
	deadline := history.Never
	for _, i := range p.removals {
		deadline = min(deadline, p.calls[i].End)
	}
	consider := func(m move) {
		if p.clearWay(&m, deadline) {
			moves = append(moves, m)
		}
	}
	for _, i := range p.removals {
		c := p.calls[i]
		if c.Start > deadline {
			break
		}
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
func (p *planner) clearWay(m *move, deadline int) bool {
	for m.time < deadline {
		from, to := p.span(m.item, m.time)
		m.inWay = nil
		for _, it := range p.items {
			if it.from <= from || it.to >= to {
				continue
			}
			if p.awaited[it.value] > 0 || len(m.inWay) == len(p.spares) {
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
	}
	p.remove(m.call, m.item)
	p.removals = slices.DeleteFunc(p.removals, func(i int) bool { return i == m.call })
	if m.item != nil {
		p.awaited[m.item.value]--
	}
}

// remove places a removal and the call that puts its item in, and keeps other items out of the way.
func (p *planner) remove(call int, it *item) {
	if it != nil {
		at := slices.IndexFunc(p.items, func(other item) bool { return other.call == it.call })
		it = new(p.items[at]) // its times may have narrowed since the move was found
		p.items = slices.Delete(p.items, at, at+1)
		p.putIn(*it, p.now)
	}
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
