package history_test

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// pool hands out its items in any order, and Take waits for one.
var pool = &history.Spec{
	Name:    "pool",
	Methods: []history.Signature{{Name: "Put", Args: 1}, {Name: "Take", Returns: history.Int}},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		if op.Method == 1 && len(s) == 0 {
			return s, history.Result{}, false
		}
		if op.Method == 1 {
			return s[1:], history.Result{Value: s[0]}, true
		}
		return append(s, op.Args[0]), history.Result{}, true
	},
	Accept: func(s history.State, op history.Op, got history.Result) (history.State, bool) {
		if op.Method == 0 {
			return append(s, op.Args[0]), true
		}
		at := slices.Index(s, got.Value)
		if at < 0 {
			return s, false
		}
		return slices.Delete(s, at, at+1), true
	},
	Choices: func(s history.State, op history.Op) (results []history.Result) {
		if op.Method == 0 {
			return []history.Result{{}}
		}
		for _, item := range slices.Compact(slices.Sorted(slices.Values(s))) {
			results = append(results, history.Result{Value: item})
		}
		return results
	},
	Describe: spec.Queue.Describe,
}

const (
	lock history.Method = iota
	unlock
)

// mutex lets in one thread at a time. Its state is the holder's id, or empty.
var mutex = &history.Spec{
	Name:    "lock",
	Methods: []history.Signature{lock: {Name: "Lock", TakesID: true}, unlock: {Name: "Unlock", TakesID: true, Releases: true}},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch {
		case op.Method == unlock:
			return s[:0], history.Result{}, true
		case len(s) > 0:
			return s, history.Result{}, false
		default:
			return append(s, op.Thread), history.Result{}, true
		}
	},
	Describe: func(s history.State) string {
		if len(s) == 0 {
			return "was free"
		}
		return "was held by thread " + strconv.Itoa(s[0])
	},
}

var allSpecs = []*history.Spec{spec.Counter, mutex, spec.Queue, spec.Stack, spec.Set, spec.Register, pool}

const testValues = 3

// simulate returns a linearizable history, with true hints. It stops at a random moment, so some
// calls may be pending.
func simulate(r *rand.Rand, s *history.Spec, threads, calls int) history.History {
	var h history.History
	var state history.State
	if s.Init != nil {
		state = s.Init(0)
	}
	running := slices.Repeat([]int{-1}, threads)
	for now, limit := 1, 3*calls+r.IntN(2*threads); now <= limit; now++ {
		thread := r.IntN(threads)
		switch i := running[thread]; {
		case i < 0 && len(h.Calls) < calls:
			op := history.Op{Thread: thread, Method: history.Method(r.IntN(len(s.Methods)))}
			for a := range s.Methods[op.Method].Args {
				op.Args[a] = r.IntN(testValues)
			}
			running[thread] = len(h.Calls)
			h.Calls = append(h.Calls, history.Call{Op: op, Start: now, End: history.Never})
		case i < 0:
		case h.Calls[i].Hint == 0:
			if next, result, ready := s.Apply(state, h.Calls[i].Op); ready {
				state, h.Calls[i].Result, h.Calls[i].Hint = next, result, now
			}
		default:
			h.Calls[i].End, running[thread] = now, -1
		}
	}
	return h
}

// garble gives some calls a random result or hint, lets waiting calls return, and shuffles all.
func garble(r *rand.Rand, s *history.Spec, h history.History) history.History {
	for i := range h.Calls {
		c := &h.Calls[i]
		if c.Pending() && r.IntN(3) == 0 {
			c.End = 1000 + i
			c.Result = anyResult(r, s, c.Method)
		}
		if r.IntN(5) == 0 {
			c.Result = anyResult(r, s, c.Method)
		}
		if r.IntN(2) == 0 {
			c.Hint = r.IntN(30)
		}
		if c.Pending() {
			c.Result = history.Result{}
		}
	}
	r.Shuffle(len(h.Calls), func(i, j int) { h.Calls[i], h.Calls[j] = h.Calls[j], h.Calls[i] })
	return h
}

func anyResult(r *rand.Rand, s *history.Spec, m history.Method) history.Result {
	value := r.IntN(testValues)
	switch s.Methods[m].Returns {
	case history.Int:
		return history.Result{Value: value}
	case history.Bool:
		return history.Result{OK: r.IntN(2) == 0}
	case history.IntOrEmpty:
		if r.IntN(3) > 0 {
			return history.Result{Value: value, OK: true}
		}
	}
	return history.Result{}
}

// oracle tries every order of the calls that respects before, with every choice of pending calls.
type oracle struct {
	spec   *history.Spec
	before func(a, b history.Call) bool
	final  func(history.State) bool
}

func (o oracle) judge(h history.History) history.Verdict {
	var state history.State
	if o.spec.Init != nil {
		state = o.spec.Init(h.Size)
	}
	if o.completes(state, h.Calls) {
		return history.Holds
	}
	return history.Violated
}

func (o oracle) completes(state history.State, left []history.Call) bool {
	if !slices.ContainsFunc(left, func(c history.Call) bool { return !c.Pending() }) {
		return o.final == nil || o.final(state)
	}
	for i, c := range left {
		if slices.ContainsFunc(left, func(other history.Call) bool { return o.before(other, c) }) {
			continue
		}
		for _, next := range o.after(state, c) {
			if o.completes(next, slices.Delete(slices.Clone(left), i, i+1)) {
				return true
			}
		}
	}
	return false
}

func (o oracle) after(state history.State, c history.Call) (states []history.State) {
	if o.spec.Accept == nil {
		next, result, ready := o.spec.Apply(slices.Clone(state), c.Op)
		if ready && (c.Pending() || result.Equal(c.Result)) {
			states = append(states, next)
		}
		return states
	}
	for value := range testValues {
		if c.Pending() || value == c.Result.Value {
			if next, ok := o.spec.Accept(slices.Clone(state), c.Op, history.Result{Value: value}); ok {
				states = append(states, next)
			}
		}
	}
	return states
}
