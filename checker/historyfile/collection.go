package historyfile

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// A plain search of a queue or a stack learns only much later that it put two items in the wrong
// order, and drowns when many calls overlap. So a planner proposes an order, or else a few items
// that have none. It is only a guide: every verdict still comes from package history.

// fewCalls is the size of a history that is best explained whole.
const fewCalls = 12

// patience is how many dead ends the planner may meet on a whole history.
const patience = 8000

// shrinkCalls is how many calls the planner may be given in all, to find a core.
const shrinkCalls = 1_000_000

func linearizeCollection(p part, stack bool) finding {
	if order, ok := spec.Propose(p.calls, stack, patience); ok {
		return p.hinted(order).judge(history.Linearizable)
	}
	if len(p.calls) > fewCalls {
		core := p.core(stack)
		if f := core.judge(history.Linearizable); f.verdict == history.Violated {
			for _, i := range core.indices {
				if !slices.Contains(f.calls, i) {
					f.calls = append(f.calls, i)
				}
			}
			f.message += " This counts only the calls below, which are enough to rule out every order."
			return f
		}
	}
	return p.judge(history.Linearizable)
}

// hinted spreads the times out, so that each call of an order can have a moment of its own.
func (p part) hinted(order []int) part {
	p.calls = slices.Clone(p.calls)
	for i := range p.calls {
		c := &p.calls[i]
		if c.Start *= len(order) + 1; !c.Pending() {
			c.End *= len(order) + 1
		}
	}
	now := 0
	for _, i := range order {
		now = max(now+1, p.calls[i].Start)
		p.calls[i].Hint = now
	}
	return p
}

// core drops all that it can while the planner still fails. A legal history stays legal without
// all the calls on one item, and without a removal that found nothing; so if the core is illegal,
// the whole is.
func (p part) core(stack bool) part {
	// A group is an item, or one call that has none.
	type group struct{ item, start int }
	groupOf := func(c history.Call) group {
		switch {
		case c.Method == spec.Put:
			return group{item: c.Args[0]}
		case c.Result.OK:
			return group{item: c.Result.Value}
		default:
			return group{start: c.Start}
		}
	}
	var groups []group
	seen := map[group]bool{}
	for _, c := range slices.Backward(p.calls) {
		// A pending removal has to stay, since it may have taken any item.
		if g := groupOf(c); (c.Method == spec.Put || !c.Pending()) && !seen[g] {
			groups, seen[g] = append(groups, g), true
		}
	}
	budget := shrinkCalls
	for size := len(groups); size > 0; size /= 2 {
		for at := 0; at < len(groups) && budget > 0; budget -= len(p.calls) {
			end := min(at+size, len(groups))
			dropped := map[group]bool{}
			for _, g := range groups[at:end] {
				dropped[g] = true
			}
			rest := p.without(func(c history.Call) bool { return dropped[groupOf(c)] })
			if _, ok := spec.Propose(rest.calls, stack, patience/100); ok {
				at = end
			} else {
				p, groups = rest, slices.Delete(groups, at, end)
			}
		}
	}
	return p
}

func (p part) without(unwanted func(history.Call) bool) part {
	rest := part{spec: p.spec}
	for i, c := range p.calls {
		if !unwanted(c) {
			rest.add(p.indices[i], c)
		}
	}
	return rest
}
