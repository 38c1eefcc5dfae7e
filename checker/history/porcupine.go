package history

import (
	"slices"

	"github.com/anishathalye/porcupine"
)

// porcupineSteps keeps a search to about a second and 150 MB.
const porcupineSteps = 1_000_000

// askPorcupine decides whether h has a linearization after which final, if set, holds.
func askPorcupine(spec *Spec, h History, final func(State) bool) Verdict {
	operations := make([]porcupine.Operation, len(h.Calls), len(h.Calls)+1)
	for i := range h.Calls {
		c := &h.Calls[i]
		operations[i] = porcupine.Operation{Input: c, Call: int64(c.Start), Return: int64(min(c.End, Never-1))}
	}
	if final != nil {
		operations = append(operations, porcupine.Operation{Call: Never, Return: Never})
	}

	steps := porcupineSteps
	// The model's state is the set of states that the object may be in. Only a pending call with
	// a choice of results makes it larger than one.
	model := porcupine.Model{
		Init:  func() any { return []State{spec.initial(h.Size)} },
		Equal: func(a, b any) bool { return slices.EqualFunc(a.([]State), b.([]State), slices.Equal) },
		Hash:  func(states any) uint64 { return hashState(0, states.([]State)[0]) },
		Step: func(current, input, _ any) (bool, any) {
			states := current.([]State)
			// Once the budget is spent every step fails, which unwinds the search at once.
			if steps -= len(states) * (cost(states[0]) + len(h.Calls)/2048); steps < 0 {
				return false, nil
			}
			if input == nil {
				return slices.ContainsFunc(states, final), current
			}
			next := successors(spec, states, input.(*Call))
			return len(next) > 0, next
		},
	}
	switch {
	case porcupine.CheckOperations(model, operations):
		return Holds
	case steps < 0:
		return Undecided
	default:
		return Violated
	}
}

// successors lists, in a fixed order, the states that c can lead to.
func successors(spec *Spec, states []State, c *Call) []State {
	var all []State
	for _, state := range states {
		if !c.Pending() {
			if next, ok := spec.perform(slices.Clone(state), c.Op, c.Result); ok {
				all = append(all, next)
			}
		} else if outcomes := spec.outcomes(state, c.Op); len(outcomes) > 0 {
			all = append(all, outcomes...)
		} else {
			all = append(all, state) // the call waits for ever
		}
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal)
}
