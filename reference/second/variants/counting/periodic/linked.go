// Package periodic links its balancers by pointers, and keeps each toggle in a stamped reference.
package periodic

import "lockstep/assignments/kit"

// element is a balancer, or an output wire if it has no successors.
type element struct {
	toggle kit.Stamped[element]
	next   [2]*element
	wire   int
}

type Inputs []*element

// block puts a block in front of some elements, and returns its inputs.
func block(outputs Inputs) Inputs {
	n := len(outputs)
	if n == 1 {
		return outputs
	}
	upper, lower, inputs := block(outputs[:n/2]), block(outputs[n/2:]), make(Inputs, n)
	for i := range upper {
		b := &element{next: [2]*element{upper[i], lower[n/2-1-i]}}
		inputs[i], inputs[n-1-i] = b, b
	}
	return inputs
}

func New(width int) Inputs {
	var front Inputs
	for wire := range width {
		front = append(front, &element{wire: wire})
	}
	for w := width; w > 1; w /= 2 {
		front = block(front)
	}
	return front
}

func (in Inputs) Traverse(wire int) int {
	e := in[wire]
	for e.next[0] != nil {
		if _, stamp := e.toggle.Load(); e.toggle.CompareAndSwap(nil, nil, stamp, stamp+1) {
			e = e.next[stamp%2]
		}
	}
	return e.wire
}
