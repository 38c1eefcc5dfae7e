package exchanger

import (
	"cmp"
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

// pairing is the condition that the calls which succeed form pairs, in which the two overlap and
// each returns the other's value. It is not linearizability: in no order of single calls could
// the first of a pair return the value of the second.
type pairing struct {
	free []int // the calls that could still be a partner, by their ends
}

// single finds a call that succeeded and is left without a partner, or returns -1. It gives the call
// that ends first the partner that ends first. That never has to be undone: in any other pairing,
// the partners of those two overlap and suit each other.
func (p *pairing) single(h history.History) int {
	p.free = p.free[:0]
	for i, c := range h.Calls {
		if c.Result.OK || c.Pending() {
			p.free = append(p.free, i)
		}
	}
	slices.SortStableFunc(p.free, func(a, b int) int { return cmp.Compare(h.Calls[a].End, h.Calls[b].End) })
	for free := p.free; len(free) > 0 && !h.Calls[free[0]].Pending(); {
		i, rest := free[0], free[1:]
		at := slices.IndexFunc(rest, func(j int) bool { return suit(h.Calls[i], h.Calls[j]) })
		if at < 0 {
			return i
		}
		free = slices.Delete(rest, at, at+1)
	}
	return -1
}

// suit reports whether other can be the partner of c, which has succeeded.
func suit(c, other history.Call) bool {
	return overlap(c, other) && got(c, other) && (other.Pending() || got(other, c))
}

func overlap(a, b history.Call) bool { return !a.Precedes(b) && !b.Precedes(a) }

// got reports whether c returned the value that giver offered.
func got(c, giver history.Call) bool { return c.Result.OK && c.Result.Value == giver.Args[0] }

func (p *pairing) breach(spec *history.Spec, h history.History) *history.Explanation {
	i := p.single(h)
	if i < 0 {
		return nil
	}
	c := h.Calls[i]
	why := rule.Breach("not a swap", fmt.Sprintf("Thread %d's %s returned %d, ", c.Thread, spec.FormatOp(c.Op), c.Result.Value), i)
	j := giverOf(h, i)
	if j < 0 {
		why.Message += "which no other call offered. A call succeeds only together with a partner, and returns that partner's value."
		return why
	}
	giver := h.Calls[j]
	why.Blamed = append(why.Blamed, j)
	why.Message += fmt.Sprintf("but thread %d's %s, which offered that, ", giver.Thread, spec.FormatOp(giver.Op))
	switch {
	case giver.Precedes(c):
		why.Message += "had returned before it began. A call must leave no offer behind."
	case c.Precedes(giver):
		why.Message += "had not yet begun."
	case suit(c, giver):
		why.Message += "is the partner of another call. An offer may be taken only once."
	case !giver.Result.OK:
		why.Message += "timed out. Either both calls succeed or neither does, so withdrawing an offer and taking it must exclude each other."
	default:
		why.Message += fmt.Sprintf("returned %d and not %d. Each of two partners must get the other's value.", giver.Result.Value, c.Args[0])
	}
	return why
}

// giverOf finds the call that most likely offered what call i returned, or returns -1.
func giverOf(h history.History, i int) int {
	giver := -1
	for j, other := range h.Calls {
		if j != i && got(h.Calls[i], other) && (giver < 0 || overlap(h.Calls[i], other)) {
			giver = j
		}
	}
	return giver
}
