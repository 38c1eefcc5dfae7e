package history

import "slices"

// The budgets of the two searches that come before Porcupine.
const (
	quickSteps    = 400
	thoroughSteps = 2_000_000
	hastySteps    = 20_000 // in place of the second
)

// Linearizable is the condition that each call seems to take effect at one moment between its
// start and its end.
func Linearizable(spec *Spec) Ordering { return &linearizability{search: search{spec: spec}} }

type linearizability struct{ search }

// Judge first looks for a legal order itself, since an order is a proof and the hints nearly
// always lead to one. Porcupine decides the rest; our own refutation counts only if it cannot.
func (l *linearizability) Judge(h History) Verdict {
	if l.guess(h); l.guessIsLegal() {
		return Holds
	}
	_, verdict := l.solve()
	if verdict == Holds || verdict == Undecided && l.spec.Hasty {
		return verdict
	}
	steps := porcupineSteps
	if verdict == Violated {
		steps = confirmSteps
	}
	if decided := askPorcupine(l.spec, h, l.final, steps); decided != Undecided {
		return decided
	}
	return verdict
}

func (l *linearizability) Order(h History) []int {
	if l.guess(h); l.guessIsLegal() {
		order := make([]int, 0, len(h.Calls))
		for _, g := range l.likely {
			if !h.Calls[g.call].Pending() {
				order = append(order, g.call)
			}
		}
		return order
	}
	if order, verdict := l.solve(); verdict == Holds && order != nil {
		return order
	} else if verdict == Holds {
		return l.order(l.path)
	}
	return porcupineOrder(l.spec, h)
}

// solve looks for a linearization of the calls that guess has sorted. If it holds and the order
// is nil, the search's path is the order.
func (s *search) solve() ([]int, Verdict) {
	s.load()
	if verdict := s.run(quickSteps+4*len(s.calls), false); verdict != Undecided {
		return nil, verdict
	}
	if s.spec.Solve != nil && s.final == nil {
		if order, verdict := s.spec.Solve(s.calls); verdict != Undecided {
			return order, verdict
		}
	}
	if s.classify(); s.spec.Hasty {
		return nil, s.run(hastySteps, true)
	}
	return nil, s.run(thoroughSteps, true)
}

// MayWait judges a run in which every pending call is stuck for ever. It holds if the completed
// calls have a linearization that ends in a state where each pending call must wait.
func MayWait(spec *Spec, h History) Verdict {
	allWait := func(state State) bool {
		return !slices.ContainsFunc(h.Calls, func(c Call) bool {
			if !c.Pending() {
				return false
			}
			_, _, ready := spec.Apply(slices.Clone(state), c.Op)
			return ready
		})
	}
	l := linearizability{search{spec: spec, final: allWait}}
	return l.Judge(History{Size: h.Size, Calls: slices.DeleteFunc(slices.Clone(h.Calls), Call.Pending)})
}
