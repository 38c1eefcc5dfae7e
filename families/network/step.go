package network

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

// stepProperty holds if, whenever no call is running, the output wires' counts of tokens less
// anti-tokens never rise from one wire to the next, and fall by at most one in all.
type stepProperty struct {
	byStart []int
	counts  []int // by output wire
}

// breach finds the first calls to end in a state without the property. A call that returns a wire
// which does not exist is a breach by itself.
func (p *stepProperty) breach(spec *history.Spec, h history.History) *history.Explanation {
	p.byStart, p.counts = rule.ByStart(p.byStart, h), append(p.counts[:0], make([]int, h.Size)...)
	first, busyUntil := 0, 0
	for at, i := range p.byStart {
		c := &h.Calls[i]
		if !isWire(c.Result.Value, h.Size) {
			message := fmt.Sprintf("%s returned %d, but the output wires are 0 to %d.", spec.FormatOp(c.Op), c.Result.Value, h.Size-1)
			return rule.Breach("no such wire", message, i)
		}
		p.counts[c.Result.Value] += weight(c.Method)
		busyUntil = max(busyUntil, c.End)
		if busyUntil == history.Never || at+1 < len(p.byStart) && h.Calls[p.byStart[at+1]].Start < busyUntil {
			continue
		}
		if !isStep(p.counts) {
			return p.explain(spec, h, p.byStart[first:at+1])
		}
		first = at + 1
	}
	return nil
}

func isWire(wire, width int) bool { return 0 <= wire && wire < width }

func weight(m history.Method) int {
	if m == antitraverse {
		return -1
	}
	return 1
}

func isStep(counts []int) bool {
	descending := func(a, b int) int { return b - a }
	return slices.IsSortedFunc(counts, descending) && counts[0]-counts[len(counts)-1] <= 1
}

// stepOf is the only way to deal out as many tokens as there are in counts that has the property.
func stepOf(counts []int) []int {
	total, width := 0, len(counts)
	for _, count := range counts {
		total += count
	}
	higher := (total%width + width) % width
	step := slices.Repeat([]int{(total - higher) / width}, width)
	for wire := range higher {
		step[wire]++
	}
	return step
}

// explain is for the calls that have left the counts as they are.
func (p *stepProperty) explain(spec *history.Spec, h history.History, calls []int) *history.Explanation {
	step, counted := stepOf(p.counts), "tokens"
	if slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == antitraverse }) {
		counted = "tokens less anti-tokens"
	}
	message := fmt.Sprintf("With no call running, the output wires' counts of %s were %v, but the step property demands %v.", counted, p.counts, step)
	if len(calls) == 1 {
		c := h.Calls[calls[0]]
		missed := 0
		for (step[missed]-p.counts[missed])*weight(c.Method) <= 0 {
			missed++
		}
		message = fmt.Sprintf("The last %s ran alone and had to leave on wire %d, not %d. %s", spec.FormatOp(c.Op), missed, c.Result.Value, message)
	}
	strays := slices.DeleteFunc(slices.Clone(calls), func(i int) bool {
		wire := h.Calls[i].Result.Value
		return p.counts[wire] == step[wire]
	})
	slices.Reverse(strays)
	return rule.Breach("no step property", message, strays...)
}
