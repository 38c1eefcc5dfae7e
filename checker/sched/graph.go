package sched

import "unsafe"

// Graph is an [Observer] that keeps the happens-before graph of a run, for a search that makes equivalent
// runs once. Two steps depend on each other if they touch one word and either writes it, or if one
// begins a call and the other ends one. Without data races, runs with the same graph are in the same state. So
// a run needs [Options.Races], and must not coast.
//
// What a graph cannot follow is an [Graph.Obstacle].
type Graph struct {
	// Raced is told the name of each step that depends on a later one, and could have come after it.
	// While it is nil, the run is taken to repeat an earlier one.
	Raced func(name uint64)
	// Choose stands in for a [Draw] among up to MaxChoices numbers.
	Choose func(n uint64) uint64

	run     *Run
	strands [MaxStrands]strand
	moves   []move
	spots   []spot
	open    bool // the last move is still going on
	// history and returns are hashes of which calls have returned before each began, and by now.
	history, returns uint64
	obstacle         string
}

// MaxStrands is the most threads that a [Graph] follows, the main one among them.
const MaxStrands = 8

// MaxChoices is the widest draw of which a search tries every outcome. A wider one is an obstacle.
const MaxChoices = 4

// past counts, for each thread, the moves up to its latest one that comes before something.
type past [MaxStrands]uint16

func (p *past) join(other *past) {
	for i, count := range other {
		p[i] = max(p[i], count)
	}
}

// strand is a thread's part of the graph.
type strand struct {
	name    uint64 // of its next step: a hash of all that the thread has seen
	past    past
	waitsAt *Word
	effects int // things done that a turn of a spin loop does not do
	// rests says that it has just made a turn that was in vain, whose moves are from restsFrom on.
	rests     bool
	restsFrom int
}

// spot is a word's part.
type spot struct {
	word          *Word
	name          uint64 // of the latest write
	written, read past
	latest        int // move, or -1
	version       int // goes up with each step that a spinning thread could notice
}

// Channels, contexts and the like reach into each other, so all words without a size are one spot. It is
// also that of the steps without a word, such as Alloc, Free and a family's own.
const objects = 0

// move is a step, and all that its thread does up to the next.
type move struct {
	name     uint64
	thread   ThreadID
	before   past // of its thread
	spot     int
	previous int // move on that spot, or -1
	version  int // of the spot, afterwards
	tick     uint32

	writes, changes bool // a write that leaves the value as it is still orders memory
	starts, ends    bool // a call
}

// Follow readies g for the next run of r. The runs of one graph must all be of the same scenario.
func (g *Graph) Follow(r *Run) {
	g.run, g.strands, g.moves, g.spots = r, [MaxStrands]strand{}, g.moves[:0], append(g.spots[:0], spot{latest: -1})
	g.open, g.history, g.returns, g.obstacle = false, 0, 0, ""
}

// Following reports whether the run's steps are part of the graph now. Those that the main thread takes
// alone are not, and nor are any after an obstacle.
func (g *Graph) Following() bool { return !g.run.alone && g.obstacle == "" }

// Len counts the moves.
func (g *Graph) Len() int { return len(g.moves) }

// Name identifies t's next step, in every run in which t has seen the same.
func (g *Graph) Name(t ThreadID) uint64 { return g.strands[t].name }

// State is a hash of the graph. It is valid after [Graph.Settle].
func (g *Graph) State() uint64 {
	state := mix(g.history)
	for id := range g.run.count {
		state += g.strands[id].name
	}
	return state
}

func chain(hash, next uint64) uint64 { return mix(mix(hash) + next) }

func (g *Graph) spotOf(w *Word) int {
	if w == nil || w.size == 0 {
		return objects
	}
	if w.spot == objects || w.spot >= len(g.spots) || g.spots[w.spot].word != w {
		w.spot, g.spots = len(g.spots), append(g.spots, spot{word: w, latest: -1})
		for other := w.cell.words; other != nil; other = other.sibling {
			if other != w && other.bytes&w.bytes != 0 {
				g.obstacle = "atomics that overlap"
			}
		}
	}
	return w.spot
}

// Stepped implements [Observer].
func (g *Graph) Stepped(t *Thread) {
	if g.Settle(); !g.Following() {
		return
	}
	s := &g.strands[t.ID]
	name := s.name
	if t.Role == Main && g.run.workers == 0 {
		g.joinWorkers(s)
	}
	e := move{name: name, thread: t.ID, before: s.past, spot: g.spotOf(t.word), tick: t.clock.at(t.ID), starts: t.call.Open && t.call.Start == g.run.time-1}
	e.writes, s.name, s.rests = e.spot == objects, chain(s.name, g.spots[e.spot].name), false
	g.moves, g.open = append(g.moves, e), true
	if s.waitsAt != nil || t.kind == Store || t.kind == Unlock {
		g.change(t)
	} else if t.word == nil {
		g.affect(t)
	}
	s.waitsAt = nil
}

func (g *Graph) joinWorkers(main *strand) {
	var names uint64
	for _, t := range g.run.Threads() {
		if t.Role == Worker {
			names += g.strands[t.ID].name
			main.past.join(&g.strands[t.ID].past)
		}
	}
	main.name = chain(main.name, names)
}

// moveOf gives the move that t is in the middle of, or nil.
func (g *Graph) moveOf(t *Thread) *move {
	if last := len(g.moves) - 1; g.open && g.moves[last].thread == t.ID {
		return &g.moves[last]
	}
	return nil
}

func (g *Graph) change(t *Thread) {
	g.affect(t)
	if e := g.moveOf(t); e != nil {
		e.changes = true
	}
}

func (g *Graph) affect(t *Thread) {
	if t.ID < MaxStrands {
		g.strands[t.ID].effects++
	}
}

// Changed implements [Observer].
func (g *Graph) Changed(t *Thread, w *Word) {
	if !g.Following() {
		return
	}
	if e := g.moveOf(t); e == nil || e.spot != g.spotOf(w) {
		g.obstacle = "a change without a step"
	}
	g.change(t)
}

// Blocked implements [Observer]. Joining a queue of waiters is a change.
func (g *Graph) Blocked(t *Thread) {
	if g.Following() {
		g.strands[t.ID].waitsAt = t.word
		g.change(t)
	}
}

// Started implements [Observer].
func (*Graph) Started(*Thread) {}

// Returned implements [Observer].
func (g *Graph) Returned(t *Thread) {
	if e := g.moveOf(t); e != nil {
		e.ends = true
	}
}

// Accessed implements [Observer].
func (g *Graph) Accessed(t *Thread, _ unsafe.Pointer, _ uintptr, write bool) {
	if write {
		g.affect(t)
	}
}

// Allocated implements [Observer].
func (g *Graph) Allocated(t *Thread, _ Allocation) { g.affect(t) }

// Spawned implements [Observer]. A thread is named for its parent, since ids depend on the schedule.
func (g *Graph) Spawned(parent, child *Thread) {
	if child.ID >= MaxStrands {
		g.obstacle = "too many goroutines"
	} else if child.Role == Timer {
		g.obstacle = timeObstacle
	}
	if g.obstacle != "" {
		return
	}
	p := &g.strands[parent.ID]
	p.name = chain(p.name, 1)
	g.strands[child.ID] = strand{name: chain(p.name, 2), past: p.past}
	g.affect(parent)
}

func (g *Graph) choose(n uint64) uint64 {
	s, chosen := &g.strands[running.ID], g.Choose(n)
	s.name = chain(s.name, chosen)
	s.effects++
	return chosen
}

// Settle ends the latest move. A picker calls it first.
func (g *Graph) Settle() {
	if !g.open {
		return
	}
	g.open = false
	at := len(g.moves) - 1
	e := &g.moves[at]
	s, released := &g.strands[e.thread], g.run.pool[e.thread].clock.at(e.thread) != e.tick
	s.past[e.thread] = uint16(at + 1)
	p := &g.spots[e.spot]
	if e.changes || released {
		e.writes = true
		p.version++
	}
	e.previous, e.version, p.latest = p.latest, p.version, at
	if s.past.join(&p.written); e.writes {
		s.past.join(&p.read)
		p.name, p.written = s.name, s.past
	} else {
		p.read.join(&s.past)
	}
	g.stampCall(e, s)
	if g.Raced != nil {
		g.raceOnSpot(e)
		g.raceInHistory(e)
	}
}

func (g *Graph) stampCall(e *move, s *strand) {
	if e.starts {
		g.history += chain(e.name, g.returns)
	}
	if e.ends {
		g.returns += s.name
	}
}

// mightFollow reports whether the move at that index is no cause of e's thread coming to e.
func (g *Graph) mightFollow(at int, e *move) bool {
	thread := g.moves[at].thread
	return thread != e.thread && int(e.before[thread]) <= at
}

func (g *Graph) raceOnSpot(e *move) {
	for at := e.previous; at >= 0; at = g.moves[at].previous {
		earlier := &g.moves[at]
		if !g.mightFollow(at, e) && earlier.writes {
			break
		} else if g.mightFollow(at, e) && (earlier.writes || e.writes) {
			g.Raced(earlier.name)
		}
	}
	// A waiter's next step may never be taken in this run, just because of e.
	for id := range min(g.run.count, MaxStrands) {
		if w := g.strands[id].waitsAt; w != nil && ThreadID(id) != e.thread && g.spotOf(w) == e.spot {
			g.Raced(e.name)
		}
	}
}

func (g *Graph) raceInHistory(e *move) {
	if !e.starts && !e.ends {
		return
	}
	for at := range g.moves {
		earlier := &g.moves[at]
		if (earlier.starts && e.ends || earlier.ends && e.starts) && g.mightFollow(at, e) {
			g.Raced(earlier.name)
		}
	}
}

// End settles a run that is over. Its last step may have kept goroutines from taking theirs.
func (g *Graph) End() {
	if g.Settle(); g.Raced != nil && len(g.moves) > 0 && g.run.outcome == Finished {
		g.Raced(g.moves[len(g.moves)-1].name)
	}
}
