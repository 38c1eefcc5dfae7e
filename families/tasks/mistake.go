package tasks

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"

	"lockstep/checker"
	"lockstep/checker/history"
)

// outcome is the result of a call of Run.
type outcome struct {
	moved int // tasks that ran on another thread than their maker
	first mistake
}

// String keeps it out of traces.
func (outcome) String() string { return "" }

var outcomes = checker.ResultsOf[outcome]()

// mistake is something that a pool has done wrong.
type mistake struct {
	what, task int
	detail     int // the task's state, or the wrong value
}

const (
	none = iota
	ranTwice
	runEarly
	runValue
	joinEarly
	joinValue
)

func (m mistake) Error() string {
	value := (&task{id: m.task}).value()
	switch m.what {
	case ranTwice:
		return fmt.Sprintf("task %d began a second time", m.task)
	case runEarly:
		return fmt.Sprintf("Run returned although task %d had %s", m.task, lack(m.detail))
	case runValue:
		return fmt.Sprintf("Run returned %d, but its task had returned %d", m.detail, value)
	case joinEarly:
		return fmt.Sprintf("the join for task %d returned although that task had %s", m.task, lack(m.detail))
	default:
		return fmt.Sprintf("the join for task %d returned %d, but that task had returned %d", m.task, m.detail, value)
	}
}

func lack(state int) string {
	if state == waiting {
		return "not begun"
	}
	return "begun and not ended"
}

func (m mistake) advice() string {
	switch m.what {
	case ranTwice:
		return "One atomic action must both take a task and put it out of every other worker's reach."
	case runEarly, joinEarly:
		return "A task is outstanding from the moment that it is made until it has ended, whether or not it is in a queue."
	default:
		return "Publish the result before the news that the task is done."
	}
}

// flawless holds if no task has seen a mistake.
type flawless struct{}

func flawed(c history.Call) bool { return !c.Pending() && outcomes.Decode(c.Result).first.what != none }

func (flawless) Judge(h history.History) history.Verdict {
	if slices.ContainsFunc(h.Calls, flawed) {
		return history.Violated
	}
	return history.Holds
}

func (flawless) Explain(h history.History) history.Explanation {
	culprit := slices.IndexFunc(h.Calls, flawed)
	m := outcomes.Decode(h.Calls[culprit].Result).first
	return history.Explanation{Title: "wrong behaviour", Message: failure.Sentence(m.Error()) + " " + m.advice(), Blamed: []int{culprit}}
}
