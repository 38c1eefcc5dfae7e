package history

import "slices"

// initial returns the state of a new object.
func (s *Spec) initial(size int) State {
	if s.Init == nil {
		return nil
	}
	return s.Init(size)
}

// perform makes a call that returned got. It may spoil state, even when it fails.
func (s *Spec) perform(state State, op Op, got Result) (next State, ok bool) {
	return s.repeat(state, &Call{Op: op, Result: got})
}

// repeat is perform for a call of a history. Copying the call would be most of its cost.
func (s *Spec) repeat(state State, c *Call) (next State, ok bool) {
	if s.Accept != nil {
		return s.Accept(state, c.Op, c.Result)
	}
	next, want, ready := s.Apply(state, c.Op)
	return next, ready && want == c.Result
}

// results lists what op can return in a state; nothing if it must wait.
func (s *Spec) results(state State, op Op) []Result {
	if s.Choices != nil {
		return s.Choices(state, op)
	}
	if _, result, ready := s.Apply(slices.Clone(state), op); ready {
		return []Result{result}
	}
	return nil
}

// outcomes lists the states in which a call whose result is unknown can leave the object.
func (s *Spec) outcomes(state State, op Op) []State {
	var states []State
	for _, result := range s.results(state, op) {
		if next, ok := s.perform(slices.Clone(state), op, result); ok && !containsState(states, next) {
			states = append(states, next)
		}
	}
	return states
}

func containsState(states []State, state State) bool {
	return slices.ContainsFunc(states, func(other State) bool { return slices.Equal(other, state) })
}
