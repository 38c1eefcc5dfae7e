package history

import "slices"

// search looks depth first for a legal order of calls, trying the likeliest order first. It keeps
// its buffers between histories, so a small one costs no allocation.
type search struct {
	spec *Spec
	// final, if set, must hold in the state after the last call.
	final func(State) bool

	calls  []Call
	likely []guess
	start  State
	buffer State
	size   int // that start is for

	entries   []entry // entries[0] heads the ring of calls that are still to be placed
	lastTimed int     // the entries after this one are pending, with no guess of when they took effect
	path      []int   // the entries placed so far
	states    []State // states[d] is the state after d calls
	steps     int     // what is left of the budget
	held      int     // the numbers in the states along the path

	thorough bool // remember where the search has been
	visited  visited
	choices  []choice // those of every position on the path
	furthest deadEnd  // only kept by a thorough search
}

// entry is a call's place in the search. Entries are in the likeliest order, so a call comes after
// every call that precedes it.
type entry struct {
	call       int
	start, end int
	next       int
	follows    int // an entry that must be placed first, or 0
	class      int // shared by calls that differ only in time, or 0
	firstStart int // the earliest start from this entry on, up to lastTimed if it comes before that
	placed     bool
}

// load prepares to search from the order that guess has made.
func (s *search) load() {
	s.entries, s.lastTimed = append(s.entries[:0], entry{}), 0
	for _, g := range s.likely {
		if g.when != Never {
			s.lastTimed++
		}
		s.entries = append(s.entries, entry{call: g.call, start: s.calls[g.call].Start, end: s.calls[g.call].End})
	}
	for len(s.states) <= len(s.entries) {
		s.states = append(s.states, nil)
	}
}

// run searches within a budget of steps. After Holds, path is the order found.
func (s *search) run(budget int, thorough bool) Verdict {
	completed, firstStart := 0, Never
	for i, next := len(s.entries)-1, 0; i > 0; i, next = i-1, i {
		e := &s.entries[i]
		if firstStart = min(firstStart, e.start); i == s.lastTimed {
			firstStart = e.start
		}
		e.next, e.firstStart, e.placed = next, firstStart, false
		if !s.calls[e.call].Pending() {
			completed++
		}
	}
	s.entries[0] = entry{next: min(1, len(s.calls)), placed: true}
	s.path, s.steps, s.thorough = s.path[:0], budget, thorough
	s.states[0], s.held = append(s.states[0][:0], s.start...), 0
	s.settle()
	if thorough {
		s.visited, s.choices, s.furthest = newVisited(s), s.choices[:0], deadEnd{done: -1}
		defer func() { s.visited = visited{} }()
	}
	switch {
	case s.extend(len(s.path), completed):
		return Holds
	case s.steps < 0:
		return Undecided
	default:
		return Violated
	}
}

// settle places the opening calls that overlap nothing. There is no going back over those, so
// their states need not be kept.
func (s *search) settle() {
	budget, untimed := s.steps, Never
	if s.lastTimed+1 < len(s.entries) {
		untimed = s.entries[s.lastTimed+1].firstStart
	}
	alone := func(i int) bool {
		return i+1 < len(s.entries) && s.entries[i].end < min(s.entries[i+1].firstStart, untimed)
	}
	played := s.playOpening(alone)
	for i := 1; i <= played || alone(i) && s.perform(s.call(i)); i++ {
		if i > played {
			s.states[i-1], s.states[i+1] = s.states[i+1], s.states[i-1]
		}
		s.entries[0].next, s.entries[i].placed, s.path = i+1, true, append(s.path, i)
	}
	s.steps = budget
}

// playOpening leaves a long opening to the player, since copying a large state for each call would take
// time in the square of its length. It gives the number of calls played, and sets the state after them.
func (s *search) playOpening(alone func(entry int) bool) (played int) {
	const long = 32
	player := s.spec.Player
	if player == nil || !alone(long) {
		return 0
	}
	for player.Reset(s.size); alone(played+1) && player.Play(s.call(played+1)); {
		played++
	}
	player.Reset(s.size) // the call that did not fit has left its mark
	for i := range played {
		player.Play(s.call(i + 1))
	}
	s.states[played] = player.State()
	return played
}

// extend tries to place the calls that are left; done of the completed ones are placed already.
func (s *search) extend(done, completed int) bool {
	if done == completed {
		return s.final == nil || s.final(s.states[len(s.path)])
	}
	if s.thorough {
		return s.explore(done, completed)
	}
	for before, i := range s.candidates {
		if s.try(before, i, done, completed) {
			return true
		}
	}
	return false
}

// try puts entry i next if it fits, and searches on from there.
func (s *search) try(before, i, done, completed int) bool {
	c := s.call(i)
	if c.Pending() {
		return s.placePending(before, i, done, completed)
	}
	return s.perform(c) && s.place(before, i, done+1, completed)
}

// candidates yields each entry that may come next, after the entry before it in the ring.
func (s *search) candidates(yield func(before, i int) bool) {
	const perStep = 64 // looking at so many entries costs as much as a step
	deadline, seen := Never, 0
	for before, i := 0, s.entries[0].next; i != 0 && s.steps >= 0; before, i = i, s.entries[i].next {
		e := &s.entries[i]
		if e.firstStart > deadline && i > s.lastTimed {
			return
		} else if e.firstStart > deadline {
			i = s.lastTimed // none up to there has begun, so all are still in the ring
			continue
		}
		if seen++; seen%perStep == 0 {
			s.steps--
		}
		if e.start <= deadline && s.entries[e.follows].placed && !yield(before, i) {
			return
		}
		deadline = min(deadline, e.end)
	}
}

func (s *search) call(i int) *Call { return &s.calls[s.entries[i].call] }

// scratch copies a state into the slot after the current one.
func (s *search) scratch(state State) State {
	s.steps -= cost(state)
	return append(s.states[len(s.path)+1][:0], state...)
}

// cost is the price of one step from a state. It grows with the state, so that a budget bounds
// memory too.
func cost(state State) int { return 1 + len(state)/32 }

// perform computes the state after a completed call, and reports whether its result is right.
func (s *search) perform(c *Call) (ok bool) {
	depth := len(s.path)
	next, ok := s.spec.repeat(s.scratch(s.states[depth]), c)
	if ok {
		s.states[depth+1] = next
	}
	return ok
}

// placePending lets a pending call take effect in each way that it can.
func (s *search) placePending(before, i, done, completed int) bool {
	depth, op := len(s.path), s.call(i).Op
	state := s.states[depth]
	if s.spec.Accept == nil {
		next, _, ready := s.spec.Apply(s.scratch(state), op)
		if !ready || slices.Equal(next, state) || s.overwritesPending(op, next) {
			return false
		}
		s.states[depth+1] = next
		return s.place(before, i, done, completed)
	}
	for _, next := range s.spec.outcomes(state, op) {
		s.states[depth+1] = s.scratch(next)
		if !slices.Equal(next, state) && s.place(before, i, done, completed) {
			return true
		}
	}
	return false
}

// maxHeld bounds the states along a path, which on a long one would take its length squared.
const maxHeld = 8 << 20

// place puts entry i next and searches on from there.
func (s *search) place(before, i, done, completed int) bool {
	size := len(s.states[len(s.path)+1])
	if s.held += size; s.held > maxHeld {
		s.steps = -1
		return false
	}
	e := &s.entries[i]
	s.entries[before].next, e.placed, s.path = e.next, true, append(s.path, i)
	if s.thorough {
		s.visited.toggle(i)
	}
	if s.extend(done, completed) {
		return true
	}
	if s.thorough {
		s.visited.toggle(i)
	}
	s.held -= size
	s.entries[before].next, e.placed, s.path = i, false, s.path[:len(s.path)-1]
	return false
}

// order turns a path into indices of calls.
func (s *search) order(path []int) []int {
	order := make([]int, len(path))
	for d, i := range path {
		order[d] = s.entries[i].call
	}
	return order
}
