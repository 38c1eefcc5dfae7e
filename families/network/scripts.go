package network

import (
	"math/bits"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// scripts makes the family's scenarios. Where balancers are atomic, a quiescent network's outputs
// depend only on how many tokens came in on each wire. So sequential scenarios test the wiring, at
// every width, and concurrent ones test the balancers, in narrow networks where tokens meet.
type scripts struct{ antitokens bool }

// traffic draws the calls of one scenario.
type traffic struct {
	r           *rand.Rand
	wires       []int // that calls come in on
	antiPercent int
}

func (g scripts) traffic(r *rand.Rand, width, wires int) traffic {
	t := traffic{r: r, wires: r.Perm(width)[:wires]}
	if g.antitokens {
		t.antiPercent = gen.Pick(r, 0, 30, 50, 50, 70, 100)
	}
	return t
}

func (t traffic) calls(thread, count int) []history.Op {
	ops := make([]history.Op, count)
	for i := range ops {
		ops[i] = gen.Call(thread, traverse, gen.Pick(t.r, t.wires...))
		if gen.Percent(t.r, t.antiPercent) {
			ops[i].Method = antitraverse
		}
	}
	return ops
}

func (g scripts) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	width := gen.Pick(r, 2, 2, 2, 4, 4, 4, 4, 8, 8, 16)
	wires := gen.Pick(r, 1, 2, width, width)
	if shape.Contended {
		width, wires = gen.Pick(r, 2, 2, 4), 1
	}
	t := g.traffic(r, width, wires)
	s := checker.Scenario{Size: width, Endless: shape.Endless, Before: t.calls(0, shape.Age(r)+r.IntN(2)*r.IntN(width))}
	s.Threads = gen.Times(shape.Threads, func(thread int) []history.Op { return t.calls(thread, shape.Length(r, thread)) })
	// A toggle that was left wrong shows only when the next token comes its way.
	s.After = t.calls(0, gen.Pick(r, 1, 2, min(width, 4)))
	return s
}

const widest, widestChecked = 64, 128 // in workloads, and in scenarios

// sequential makes short scenarios first, since their failures are the easiest to read. A long one
// is judged after each of its calls, so it tries as many loads of the input wires as it has calls.
func (g scripts) sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	for width := 2; width <= widestChecked; width *= 2 {
		add := func(wires, calls int) {
			scenarios = append(scenarios, checker.Scenario{Size: width, Before: g.traffic(r, width, wires).calls(0, calls)})
		}
		for range 24 {
			add(width, min(width+2, 8))
		}
		// Even traffic hides a missing layer, so most of these keep to a few wires.
		for range min(24, 1536/width) {
			add(1+r.IntN(1+r.IntN(width)), 3*width)
		}
		add(width, 2500)
	}
	return scenarios
}

func valid(s checker.Scenario) bool {
	return bits.OnesCount(uint(s.Size)) == 1 && !s.Any(func(op history.Op) bool { return op.Args[0] >= s.Size })
}
