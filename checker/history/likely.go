package history

import (
	"cmp"
	"slices"
)

// guess is the moment at which a call probably took effect.
type guess struct{ when, call int }

// guess sorts the calls into their likeliest order. Each moment lies within its call, so the order
// respects real time.
func (s *search) guess(h History) {
	s.calls, s.likely = h.Calls, slices.Grow(s.likely[:0], len(h.Calls))[:len(h.Calls)]
	likely, small := s.likely, len(h.Calls) <= 64
	for i := range h.Calls {
		c := &h.Calls[i]
		g := guess{when: c.End, call: i}
		if c.Hint != 0 {
			g.when = min(max(c.Hint, c.Start), c.End)
		}
		// Insertion is several times faster than the library on a few calls that are nearly sorted.
		at := i
		for ; small && at > 0 && likely[at-1].when > g.when; at-- {
			likely[at] = likely[at-1]
		}
		likely[at] = g
	}
	if !small {
		slices.SortStableFunc(likely, func(a, b guess) int { return cmp.Compare(a.when, b.when) })
	}
	if s.start == nil || s.size != h.Size {
		s.size, s.start = h.Size, s.spec.initial(h.Size)
	}
}

// guessIsLegal tries the likeliest order alone, on one state that it never copies.
func (s *search) guessIsLegal() bool {
	if player := s.spec.Player; player != nil {
		return s.plays(player) && (s.final == nil || s.final(player.State()))
	}
	s.buffer = append(s.buffer[:0], s.start...)
	state := s.buffer
	for _, g := range s.likely {
		c := &s.calls[g.call]
		if c.End == Never {
			continue
		}
		next, ok := s.spec.repeat(state, c)
		if !ok {
			return false
		}
		state = next
	}
	if cap(state) > cap(s.buffer) {
		s.buffer = state
	}
	return s.final == nil || s.final(state)
}

func (s *search) plays(player Player) bool {
	player.Reset(s.size)
	for _, g := range s.likely {
		if c := &s.calls[g.call]; c.End != Never && !player.Play(c) {
			return false
		}
	}
	return true
}
