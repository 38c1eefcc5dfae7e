package tasks

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// mistake is something that a pool has done wrong. It travels in the Values of Run's result.
type mistake struct {
	what, task int
	detail     int // the task's state, or the wrong value
}

const (
	ranTwice = iota
	runEarly
	runValue
	joinEarly
	joinValue
)

func (m *mistake) encode() []int {
	if m == nil {
		return nil
	}
	return []int{m.what, m.task, m.detail}
}

func mistakeIn(r history.Result) (m mistake, found bool) {
	values := r.Values.Ints()
	if len(values) == 0 {
		return m, false
	}
	return mistake{values[0], values[1], values[2]}, true
}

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

func flawed(c history.Call) bool { return len(c.Result.Values.Ints()) > 0 }

func (flawless) Judge(h history.History) history.Verdict {
	if slices.ContainsFunc(h.Calls, flawed) {
		return history.Violated
	}
	return history.Holds
}

func (flawless) Explain(h history.History) history.Explanation {
	culprit := slices.IndexFunc(h.Calls, flawed)
	m, _ := mistakeIn(h.Calls[culprit].Result)
	return history.Explanation{Title: "wrong behaviour", Message: checker.Sentence(m.Error()) + " " + m.advice(), Blamed: []int{culprit}}
}
