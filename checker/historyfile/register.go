package historyfile

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// blurCalls is how many calls may be judged in all, one value at a time.
const blurCalls = 1_000_000

// linearizeRegister falls back on asking about one value at a time, which is far easier and is
// enough to expose a stale or made-up read.
func (t *Transcript) linearizeRegister(p part) finding {
	whole := p.judge(history.Linearizable)
	if whole.verdict != history.Undecided {
		return whole
	}
	other := t.words.code("another value")
	values := valuesSeen(p.calls)
	for _, value := range values[:min(len(values), blurCalls/len(p.calls))] {
		switch f := p.blurred(value, other).judge(history.Linearizable); f.verdict {
		case history.Violated:
			f.message += fmt.Sprintf(" This treats all values but %d as one, which is enough to rule out every order.", value)
			return f
		case history.Undecided:
			return whole
		}
	}
	return whole
}

// valuesSeen lists the values that a call found in the register, from the rarest to the commonest.
func valuesSeen(calls []history.Call) (values []int) {
	count := map[int]int{}
	for _, c := range calls {
		value := c.Args[0]
		if c.Method == spec.Read {
			value = c.Result.Value
		}
		if c.Pending() || c.Method != spec.Read && !c.Result.OK {
			continue
		}
		if count[value]++; count[value] == 1 {
			values = append(values, value)
		}
	}
	slices.SortStableFunc(values, func(a, b int) int { return count[a] - count[b] })
	return values
}

// blurred replaces every value but one. A legal history stays legal, once it is rid of the failed
// CAS calls that expected one of the others.
func (p part) blurred(kept, other int) part {
	blur := func(value int) int {
		if value == kept {
			return kept
		}
		return other
	}
	p = p.without(func(c history.Call) bool {
		return c.Method == spec.CAS && !c.Pending() && !c.Result.OK && c.Args[0] != kept
	})
	for i := range p.calls {
		c := &p.calls[i]
		for a := range p.spec.Methods[c.Method].Args {
			c.Args[a] = blur(c.Args[a])
		}
		if c.Method == spec.Read && !c.Pending() {
			c.Result.Value = blur(c.Result.Value)
		}
	}
	register := *p.spec
	register.Init = func(int) history.State { return history.State{blur(0)} }
	p.spec = &register
	return p
}
