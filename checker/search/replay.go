package search

import "lockstep/checker/sched"

// Replay follows recorded turns. It skips those that make no sense any more, so it also serves
// for a scenario that has shrunk and for code that has changed.
type Replay struct {
	Turns []Turn
	next  int
}

// Begin implements [Strategy].
func (p *Replay) Begin() bool {
	p.next = 0
	return true
}

// Pick implements [Strategy].
func (p *Replay) Pick(r *sched.Run) sched.ThreadID {
	for ; p.next < len(p.Turns); p.next++ {
		turn := p.Turns[p.next]
		if int(turn.Thread) < len(r.Threads()) {
			if t := r.Thread(turn.Thread); t.Enabled() && t.Position().Before(turn.Until) {
				r.Keep(turn.Until)
				return t.ID
			}
		}
	}
	return Done
}

// Prefix follows another strategy for some steps only.
type Prefix struct {
	Strategy
	Steps int
	// OnlyWrites leaves the other steps out of the count, so that the prefix ends right after a write
	// however long the calls search before it.
	OnlyWrites bool
	taken, all int
}

// longestPrefix ends one that waits for writes, where threads go on calling for ever and only read.
const longestPrefix = 5_000

// Begin implements [Strategy].
func (p *Prefix) Begin() bool {
	p.taken, p.all = 0, 0
	return p.Strategy.Begin()
}

// Pick implements [Strategy].
func (p *Prefix) Pick(r *sched.Run) sched.ThreadID {
	if p.all++; p.taken >= p.Steps || p.OnlyWrites && p.all > longestPrefix {
		return Done
	}
	id := p.Strategy.Pick(r)
	if id != Done {
		if kind, _ := r.Thread(id).Next(); kind.Writes() || !p.OnlyWrites {
			p.taken++
		}
	}
	return id
}
