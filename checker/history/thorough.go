package history

import "slices"

// deadEnd is a path that could not be continued.
type deadEnd struct {
	path  []int
	done  int // how many completed calls are on it
	state State
}

// choice is an entry that may come next, with the one before it in the ring.
type choice struct{ before, entry int }

// explore is one position of a thorough search, which tries nothing that it can prove needless.
func (s *search) explore(done, completed int) bool {
	state := s.states[len(s.path)]
	if !s.visited.add(state) {
		return false
	}
	if f := &s.furthest; done > f.done {
		*f = deadEnd{path: append(f.path[:0], s.path...), done: done, state: append(f.state[:0], state...)}
	}
	first := len(s.choices)
	s.choose()
	for _, c := range s.choices[first:] {
		if s.try(c.before, c.entry, done, completed) {
			return true
		}
	}
	s.choices = s.choices[:first]
	return false
}

// choose adds the calls that are worth trying next to the choices.
func (s *search) choose() {
	first := len(s.choices)
	for before, i := range s.candidates {
		c, e := s.call(i), &s.entries[i]
		if !c.Pending() && !s.perform(c) {
			continue
		}
		// A call that fits here and changes nothing can be no better off later.
		if !c.Pending() && s.spec.ReadOnly != nil && s.spec.ReadOnly(c.Op, c.Result) {
			s.choices = append(s.choices[:first], choice{before, i})
			return
		}
		// Of calls that would do the same, the one that ends first can always go first.
		twin := slices.IndexFunc(s.choices[first:], func(other choice) bool { return s.entries[other.entry].class == e.class })
		if twin < 0 || e.class == 0 {
			s.choices = append(s.choices, choice{before, i})
		} else if other := &s.choices[first+twin]; e.end < s.entries[other.entry].end {
			*other = choice{before, i}
		}
	}
}

// classify gives one class to calls that do the same wherever both of them fit.
func (s *search) classify() {
	type likeness struct {
		op          Op
		value       int
		ok, pending bool
	}
	classes := map[likeness]int{}
	for i := 1; i < len(s.entries); i++ {
		c := s.call(i)
		key := likeness{op: c.Op}
		if !s.spec.Methods[c.Method].TakesID {
			key.op.Thread = 0
		}
		if s.spec.Accept != nil {
			if c.Result.Values != (List{}) {
				continue
			}
			key.value, key.ok, key.pending = c.Result.Value, c.Result.OK, c.Pending()
		}
		if classes[key] == 0 {
			classes[key] = i
		}
		s.entries[i].class = classes[key]
	}
}

// overwritesPending reports whether op would reach next just as well without the pending call
// that was placed last. Leaving that one out keeps more choices open.
func (s *search) overwritesPending(op Op, next State) bool {
	depth := len(s.path)
	if !s.thorough || depth == 0 || !s.call(s.path[depth-1]).Pending() {
		return false
	}
	direct, _, ready := s.spec.Apply(slices.Clone(s.states[depth-1]), op)
	return ready && slices.Equal(direct, next)
}
