package sched

import "slices"

// That a thread seems to spin is only a guess. A [Loop] makes it certain: a turn that has changed nothing,
// not even a local variable, would go the same way again until another thread writes what it has read.

// Loop is one execution of a for statement. The zero value is ready.
type Loop struct{ latest *turn } // one word, since every loop starts by clearing it

type turn struct {
	from    int // its first move
	steps   int
	effects int
	tick    uint32
	carried []any
}

// graph gives the graph that follows the run in progress, or nil.
func graph() *Graph {
	if r := current; r != nil {
		if g, ok := r.Observer.(*Graph); ok && g.Following() {
			return g
		}
	}
	return nil
}

// Unfollowed reports whether [Loop.Turn] may be left out, as it may in most runs.
func Unfollowed() bool { return current == nil || current.Observer == nil }

// Turn marks the same point in each turn, and gives true. It must be given every local variable that
// outlives a turn and that a turn may assign without [Write]. Those must be comparable.
func (l *Loop) Turn(carried ...any) bool {
	g := graph()
	if g == nil {
		l.latest = nil
		return true
	}
	t, last := running, l.latest
	s, tick := &g.strands[t.ID], t.clock.at(t.ID)
	if last == nil {
		last = new(turn)
	} else if s.effects == last.effects && slices.Equal(carried, last.carried) {
		// Between a step that releases and another, a rival could change plain memory that the turn has read.
		if sealed := tick == last.tick || t.position.Step == last.steps+1; sealed {
			s.rests, s.restsFrom = true, last.from
		}
	}
	l.latest, *last = last, turn{len(g.moves), t.position.Step, s.effects, tick, append(last.carried[:0], carried...)}
	return true
}

// Carry reports a change to local variables that no [Loop] is given, as the body of a range over a
// function makes inside that function's loop.
func Carry() {
	if g := graph(); g != nil {
		g.affect(running)
	}
}

// Rests reports whether t could only repeat a turn that was in vain. It is valid after [Graph.Settle].
func (g *Graph) Rests(t ThreadID) bool {
	s := &g.strands[t]
	if !s.rests {
		return false
	}
	for i := s.restsFrom; i < len(g.moves); i++ {
		if e := &g.moves[i]; e.thread == t && e.version != g.spots[e.spot].version {
			return false
		}
	}
	return true
}
