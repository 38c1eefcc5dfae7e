package blocking

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const put, take = spec.Put, spec.Take

var (
	queueSpec = spec.Bounded
	// A pool's state is like a queue's, but has the items in ascending order.
	poolSpec = &history.Spec{
		Name: "pool", Methods: queueSpec.Methods, Init: queueSpec.Init, Apply: applyPool, Accept: acceptPool,
		ReadOnly: queueSpec.ReadOnly, Describe: queueSpec.Describe,
	}
)

func applyPool(s history.State, op history.Op) (history.State, history.Result, bool) {
	if op.Method == take || spec.MustWait(put, len(s)-1, s[0]) {
		return queueSpec.Apply(s, op)
	}
	at, _ := slices.BinarySearch(s[1:], op.Args[0])
	return slices.Insert(s, 1+at, op.Args[0]), history.Result{}, true
}

func acceptPool(s history.State, op history.Op, got history.Result) (history.State, bool) {
	if op.Method == put {
		next, _, ready := applyPool(s, op)
		return next, ready
	}
	at, found := slices.BinarySearch(s[1:], got.Value)
	if !found {
		return s, false
	}
	return slices.Delete(s, 1+at, 2+at), true
}
