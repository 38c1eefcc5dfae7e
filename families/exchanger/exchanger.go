// Package exchanger is the family of meeting places, at which calls swap their values in pairs.
package exchanger

import (
	"math/rand/v2"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
)

// Exchanger is graded with values of type int.
type Exchanger interface {
	Exchange(mine int, patience time.Duration) (theirs int, ok bool)
}

const exchange history.Method = 0

// Object describes an exchanger. It has no model, since one thread alone only ever times out.
var Object = checker.Object[Exchanger]{
	Name: "exchanger", Ops: []checker.Op[Exchanger]{exchange: checker.Try2("Exchange", Exchanger.Exchange, checker.Item, checker.Patience)},
	Condition: rule.Keeping((*pairing).breach),
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential}, Searches: []checker.Search{gen.Collide}, Randomised: true,
	Advice: rule.Advice(failure.Deadlock, "An Exchange must return once it has a partner or its patience is over."),
}

// Bind grades the solution that newExchanger makes.
func Bind[E Exchanger](newExchanger func() E) families.Family {
	return families.Family{Target: Object.Bind(func(int) Exchanger { return newExchanger() })}
}

// generate ends with a lone call, which must not find an offer that was left behind.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const mostCalls = 12 // nothing builds up in an exchanger, and a lone call sits through its patience
	value, patience := checker.Item.Deal(r, shape), checker.Patience.Deal(r, shape)
	s := checker.Scenario{Endless: shape.Endless, Threads: make([][]history.Op, shape.Threads)}
	if gen.OneIn(r, 4) {
		s.Before = []history.Op{gen.Call(0, exchange, value(), int(gen.Pick(r, checker.ShortPatiences...)))}
	}
	for thread := range s.Threads {
		calls := min(shape.Length(r, thread), mostCalls)
		s.Threads[thread] = gen.Times(calls, func(int) history.Op { return gen.Call(thread, exchange, value(), patience()) })
	}
	s.After = []history.Op{gen.Call(0, exchange, value(), int(time.Microsecond))}
	return s
}

func sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	patiences := append([]time.Duration{20 * time.Microsecond, time.Millisecond, time.Second, time.Minute}, checker.ShortPatiences...)
	for _, first := range patiences {
		calls := []history.Op{gen.Call(0, exchange, 1, int(first))}
		for _, value := range gen.Edges {
			calls = append(calls, gen.Call(0, exchange, value, int(gen.Pick(r, patiences...))))
		}
		scenarios = append(scenarios, checker.Scenario{Before: calls})
	}
	return scenarios
}
