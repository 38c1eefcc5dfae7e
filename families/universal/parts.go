package universal

import (
	"lockstep/assignments/kit"
	"lockstep/checker"
	"lockstep/checker/history"
)

// Description is for a family that asks other things of the same constructions.
func Description() checker.Object[Object] { return description }

// Initial makes the sequential object that a construction starts from.
func Initial() kit.Sequential[int, int] { return newSequential(model{}) }

// AsCounter turns every call into a counter's Next, whose result is in Value.
func AsCounter(object checker.Instance) checker.Instance {
	next := methods[counter][0][0]
	return func(op history.Op) history.Result {
		op.Args[0] = next
		return history.Result{Value: answers.Decode(object(op)).number}
	}
}
