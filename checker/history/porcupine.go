package history

import (
	"slices"

	"github.com/anishathalye/porcupine"
)

// Porcupine's budgets. The first is about half a second and 100 MB; the second serves where there
// is a proof already.
const (
	porcupineSteps = 600_000
	confirmSteps   = 50_000
)

// ByPorcupine returns a condition with the same verdicts as c. If c is linearizability, only
// Porcupine can refute it: a second opinion that shares no search with the usual one.
func ByPorcupine(c Condition) Condition {
	if l, ok := c.(*linearizability); ok {
		return porcupineOnly{l}
	}
	return c
}

type porcupineOnly struct{ *linearizability }

// Judge accepts a legal order of our own where Porcupine runs out of steps, since that is a proof.
func (p porcupineOnly) Judge(h History) Verdict {
	verdict := askPorcupine(p.spec, h, nil, porcupineSteps)
	if verdict == Undecided {
		p.guess(h)
		if _, own := p.solve(); own == Holds {
			return Holds
		}
	}
	return verdict
}

// askPorcupine decides whether h has a linearization after which final, if set, holds.
func askPorcupine(spec *Spec, h History, final func(State) bool, steps int) Verdict {
	m := model{spec: spec, history: h, final: final, steps: steps}
	switch {
	case porcupine.CheckOperations(m.porcupine()):
		return Holds
	case m.steps < 0:
		return Undecided
	default:
		return Violated
	}
}

// porcupineOrder returns the linearization of a history that Porcupine has accepted.
func porcupineOrder(spec *Spec, h History) []int {
	m := model{spec: spec, history: h, steps: porcupineSteps}
	model, operations := m.porcupine()
	_, info := porcupine.CheckOperationsVerbose(model, operations, 0)
	return info.PartialLinearizations()[0][0]
}

// model puts a question into Porcupine's terms. Its state is the set of states that the object
// may be in; only a pending call with a choice of results makes that larger than one.
type model struct {
	spec    *Spec
	history History
	final   func(State) bool
	steps   int // what is left of the budget
}

func (m *model) porcupine() (porcupine.Model, []porcupine.Operation) {
	calls := m.history.Calls
	operations := make([]porcupine.Operation, len(calls), len(calls)+1)
	for i, c := range calls {
		operations[i] = porcupine.Operation{Input: &calls[i], Call: int64(c.Start), Return: int64(min(c.End, Never-1))}
	}
	if m.final != nil {
		operations = append(operations, porcupine.Operation{Call: Never, Return: Never})
	}
	return porcupine.Model{
		Init:  func() any { return []State{m.spec.initial(m.history.Size)} },
		Equal: func(a, b any) bool { return slices.EqualFunc(a.([]State), b.([]State), slices.Equal) },
		Hash:  func(states any) uint64 { return hashState(0, states.([]State)[0]) },
		Step:  m.step,
	}, operations
}

func (m *model) step(current, input, _ any) (bool, any) {
	states := current.([]State)
	// Once the budget is spent every step fails, which unwinds the search at once.
	if m.steps -= len(states) * (cost(states[0]) + len(m.history.Calls)/2048); m.steps < 0 {
		return false, nil
	}
	if input == nil {
		return slices.ContainsFunc(states, m.final), current
	}
	next := successors(m.spec, states, input.(*Call))
	return len(next) > 0, next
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
