// Package rule is for a family whose histories must meet something other than linearizability. One
// function looks for a breach and words it, so a verdict and its explanation cannot disagree.
package rule

import (
	"cmp"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// Func is a condition. It explains the first breach in a history, or gives nil if there is none.
type Func func(history.History) *history.Explanation

// Judge implements [history.Condition].
func (f Func) Judge(h history.History) history.Verdict {
	if f(h) != nil {
		return history.Violated
	}
	return history.Holds
}

// Explain implements [history.Condition].
func (f Func) Explain(h history.History) history.Explanation {
	return *cmp.Or(f(h), new(history.Explanation))
}

// Breach explains one, and blames some calls for it.
func Breach(title, message string, blamed ...int) *history.Explanation {
	return &history.Explanation{Title: title, Message: message, Blamed: blamed}
}

// Of is for [checker.Object.Condition].
func Of(breach func(*history.Spec, history.History) *history.Explanation) func(*history.Spec) history.Condition {
	return func(spec *history.Spec) history.Condition {
		return Func(func(h history.History) *history.Explanation { return breach(spec, h) })
	}
}

// Keeping is [Of] for a rule that keeps buffers from one history to the next. Each target gets its own.
func Keeping[B any](breach func(*B, *history.Spec, history.History) *history.Explanation) func(*history.Spec) history.Condition {
	return func(spec *history.Spec) history.Condition {
		buffers := new(B)
		return Func(func(h history.History) *history.Explanation { return breach(buffers, spec, h) })
	}
}

// Both is two conditions, of which the first is never undecided. A history that breaks it is not shown to the second.
type Both struct{ First, Second history.Condition }

func (b Both) deciding(h history.History) history.Condition {
	if b.First.Judge(h) == history.Violated {
		return b.First
	}
	return b.Second
}

// Judge implements [history.Condition].
func (b Both) Judge(h history.History) history.Verdict { return b.deciding(h).Judge(h) }

// Explain implements [history.Condition].
func (b Both) Explain(h history.History) history.Explanation { return b.deciding(h).Explain(h) }

// Kind implements [checker.Classifier].
func (b Both) Kind(h history.History) failure.Kind {
	if c, ok := b.deciding(h).(checker.Classifier); ok {
		return c.Kind(h)
	}
	return failure.Consistency
}

// ByStart overwrites order with the indices of the calls, in the order in which they began.
func ByStart(order []int, h history.History) []int {
	order = order[:0]
	for i := range h.Calls {
		order = append(order, i)
	}
	slices.SortFunc(order, func(a, b int) int { return h.Calls[a].Start - h.Calls[b].Start })
	return order
}

// Tally counts the calls of a method.
func Tally(h history.History, method history.Method) (returned, pending int) {
	for i := range h.Calls {
		if c := &h.Calls[i]; c.Method == method && c.Pending() {
			pending++
		} else if c.Method == method {
			returned++
		}
	}
	return returned, pending
}

// Advice is for [checker.Object.Advice], where one kind of failure always gets the same.
func Advice(kind failure.Kind, advice string) func(*failure.Failure) string {
	return func(f *failure.Failure) string {
		if f.Kind != kind {
			return ""
		}
		return advice
	}
}
