// Package exchanger is the family of meeting places, at which calls swap their values in pairs.
package exchanger

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Exchanger is graded with values of type int.
type Exchanger interface {
	Exchange(mine int, patience time.Duration) (theirs int, ok bool)
}

const exchange history.Method = 0

// specification is what one thread sees, which is little: nobody comes. What calls do together is
// for [pairing] to judge.
var specification = &history.Spec{
	Name:    "exchanger",
	Methods: []history.Signature{exchange: {Name: "Exchange", Args: 2, Returns: history.IntOrEmpty, Timed: true}},
	Apply: func(s history.State, _ history.Op) (history.State, history.Result, bool) {
		return s, history.Result{}, true
	},
	Accept:   func(s history.State, _ history.Op, _ history.Result) (history.State, bool) { return s, true },
	Describe: func(history.State) string { return "was empty" },
}

// Main grades the solution that newExchanger makes.
func Main[E Exchanger](newExchanger func() E) {
	harness.Main(harness.Family{Subject: func(exercise.Bounds) *checker.Subject { return subject(bind(newExchanger)) }})
}

// bind gives an Exchange that fails the time that it waited as its result's Value.
func bind[E Exchanger](newExchanger func() E) func(int) checker.Object {
	return func(int) checker.Object {
		exchanger := checker.Built(newExchanger())
		return func(op history.Op) history.Result {
			began := gen.Now()
			if theirs, ok := exchanger.Exchange(op.Args[0], time.Duration(op.Args[1])); ok {
				return history.Result{Value: theirs, OK: true}
			}
			return history.Result{Value: int(gen.Now() - began)}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject, Condition: &pairing{}, Breach: report.KindConsistency,
		Sequential: sequential, Generate: generate, Valid: valid, Collides: true, Randomised: true,
		Overdue: func(history.History) string {
			return "An Exchange must return once it has a partner or its patience is over."
		},
	}
}

var (
	// middling patiences are long enough for real goroutines to meet, and short enough to sit through.
	middling = []time.Duration{2 * time.Microsecond, 20 * time.Microsecond, 200 * time.Microsecond}
	long     = []time.Duration{time.Millisecond, time.Second, time.Minute}
	edges    = []int{0, -1, math.MinInt, math.MaxInt}
)

// patience draws one for a call. A wait for ever is safe only under an adversary, which ends the run.
func patience(r *rand.Rand, shape checker.Shape, hasty int) time.Duration {
	switch {
	case r.IntN(10) < hasty:
		return gen.Pick(r, gen.ShortPatiences...)
	case shape.Patient:
		return gen.Forever
	case shape.Finishing || gen.OneIn(r, 2):
		return gen.Pick(r, middling...)
	default:
		return gen.Pick(r, long...)
	}
}

// values hands out those of one scenario. Distinct ones show who met whom; the others show code
// that compares values, packs them into a word with its state, or takes 0 for "none".
func values(r *rand.Rand) func() int {
	switch last := 0; r.IntN(12) {
	case 0:
		return func() int { return r.IntN(2) }
	case 1:
		return func() int { return gen.Pick(r, edges...) }
	default:
		return func() int { last++; return last }
	}
}

// generate ends with a lone call, which must not find an offer that was left behind.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const mostCalls = 12 // nothing builds up in an exchanger, and a lone call sits through its patience
	next, hasty := values(r), gen.Pick(r, 2, 5, 8)
	call := func(thread, hasty int) history.Op {
		return gen.Call(thread, exchange, next(), int(patience(r, shape, hasty)))
	}
	s := checker.Scenario{Endless: shape.Endless, Threads: make([][]history.Op, shape.Threads)}
	if gen.OneIn(r, 4) {
		s.Before = []history.Op{call(0, 10)}
	}
	for thread := range s.Threads {
		for range min(gen.Length(r, shape, thread), mostCalls) {
			s.Threads[thread] = append(s.Threads[thread], call(thread, hasty))
		}
	}
	s.After = []history.Op{gen.Call(0, exchange, next(), int(time.Microsecond))}
	return s
}

func sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	patiences := slices.Concat(gen.ShortPatiences, middling, long)
	for _, first := range patiences {
		calls := []history.Op{gen.Call(0, exchange, 1, int(first))}
		for _, value := range edges {
			calls = append(calls, gen.Call(0, exchange, value, int(gen.Pick(r, patiences...))))
		}
		scenarios = append(scenarios, checker.Scenario{Before: calls})
	}
	return scenarios
}

func valid(s checker.Scenario) bool {
	return !slices.ContainsFunc(gen.All(s), func(op history.Op) bool {
		patience, _ := specification.Patience(op)
		return patience < 0 || patience > gen.Forever
	})
}
