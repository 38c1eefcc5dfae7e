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
	var results []Result
	if _, result, ready := s.Apply(slices.Clone(state), op); ready {
		results = append(results, result)
	}
	for _, guess := range s.guesses(state, op) {
		if _, ok := s.Accept(slices.Clone(state), op, guess); ok && !slices.ContainsFunc(results, guess.Equal) {
			results = append(results, guess)
		}
	}
	return results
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

// guesses lists the results that Accept might take besides the one of Apply.
func (s *Spec) guesses(state State, op Op) []Result {
	if s.Accept == nil {
		return nil
	}
	var results []Result
	returns := s.Methods[op.Method].Returns
	if returns == Int || returns == IntOrEmpty {
		for _, value := range slices.Concat(state, op.Args[:s.Methods[op.Method].Args]) {
			results = append(results, Result{Value: value, OK: returns == IntOrEmpty})
		}
	}
	if returns == Bool {
		results = append(results, Result{OK: true})
	}
	if returns != Ints {
		results = append(results, Result{})
	}
	return results
}

func containsState(states []State, state State) bool {
	return slices.ContainsFunc(states, func(other State) bool { return slices.Equal(other, state) })
}
