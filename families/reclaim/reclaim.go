// Package reclaim holds what the families of objects that free their own nodes share. Such an object has
// a Close, after which no node may be left.
package reclaim

import (
	"errors"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families/rule"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// The methods that come first in each of these families.
const (
	Put history.Method = iota
	Take
	Close
)

// CloseOp declares Close, and looks for leaks after it.
func CloseOp[T interface{ Close() }]() checker.Op[T] {
	return checker.Do("Close", func(object T) {
		object.Close()
		sched.CheckNodesFreed("by the end of Close")
	})
}

// ClosesLast is for [checker.Scenarios.Valid]: no call overlaps or follows a Close.
func ClosesLast(s checker.Scenario) bool {
	closes := func(op history.Op) bool { return op.Method == Close }
	first, last := s.Before, s.After
	if len(s.Threads) == 0 && len(last) == 0 {
		first, last = nil, first
	}
	return !slices.ContainsFunc(first, closes) && !slices.ContainsFunc(last[:max(len(last)-1, 0)], closes) &&
		!slices.ContainsFunc(s.Threads, func(ops []history.Op) bool { return slices.ContainsFunc(ops, closes) })
}

// Advice is for [checker.Object.Advice].
var Advice = rule.Advice(failure.Race,
	"If the node was freed and handed out again, one thread still has a pointer from its former life: it was freed too early.")

// FromTheHeap promises that the object keeps nothing in memory that Go's collector looks after, while a workload runs.
func FromTheHeap(w workload.Workload) checker.Promise {
	p := cost.SteadyMemory(w)
	judge := p.Judge
	p.Name, p.Judge = "nodes from the heap", func(trial checker.Trial) (checker.Result, error) {
		result, err := judge(trial)
		if f := result.Failure; f != nil && f.Kind == failure.Cost {
			f.Title = "leans on the garbage collector"
			f.Message = "Memory that Go allocates, most often at this line, becomes part of the object. Take every node from kit.Alloc, and free it yourself."
		}
		return result, err
	}
	return p
}

// both joins a second judge, with its own bound, to a promise.
func both(first, second checker.Promise) checker.Promise {
	judge := first.Judge
	first.Judge = func(trial checker.Trial) (checker.Result, error) {
		result, err := judge(trial)
		replayed := trial.Options.Replay != "" && err == nil
		if result.Failure != nil || replayed || err != nil && !errors.Is(err, checker.ErrOtherPromise) {
			return result, err
		}
		trial.Promise.Bound = second.Bound
		more, err := second.Judge(trial)
		if more.Failure != nil || err != nil {
			return more, err
		}
		return result, nil
	}
	return first
}
