package tasks

import (
	"errors"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/families/rule"
)

// outcome is the result of a call of Run.
type outcome struct {
	moved int // tasks that ran on another thread than their maker
	first mistake
}

// String keeps it out of traces.
func (outcome) String() string { return "" }

var outcomes = checker.ResultsOf[outcome]()

// mistake is something that a pool has done wrong. The zero value is none.
type mistake struct{ what, advice string }

const (
	takeAtomically = "One atomic action must both take a task and put it out of every other worker's reach."
	outstanding    = "A task is outstanding from the moment that it is made until it has ended, whether or not it is in a queue."
	publishFirst   = "Publish the result before the news that the task is done."
)

func (m mistake) message() string { return failure.Sentence(m.what) + " " + m.advice }

// flawless holds if no task has seen a mistake.
func flawless(_ *history.Spec, h history.History) *history.Explanation {
	for i, c := range h.Calls {
		if !c.Pending() && audit(c.Result) != nil {
			return rule.Breach("wrong behaviour", outcomes.Decode(c.Result).first.message(), i)
		}
	}
	return nil
}

func audit(r history.Result) error {
	if m := outcomes.Decode(r).first; m.what != "" {
		return errors.New(m.what)
	}
	return nil
}
