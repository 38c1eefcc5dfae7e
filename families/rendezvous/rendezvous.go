// Package rendezvous is the family of synchronous queues, in which each Put waits for a Take.
package rendezvous

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/rule"
)

// Queue is graded with items of type int, which all differ.
type Queue interface {
	Put(item int)
	Take() int
}

const (
	put history.Method = iota
	take
)

// Object describes a synchronous queue.
var Object = checker.Object[Queue]{
	Name: "queue", Model: func(int) Queue { return new(model) },
	Ops:       []checker.Op[Queue]{put: checker.Do1("Put", Queue.Put, checker.Item), take: checker.Ask("Take", Queue.Take)},
	Condition: rule.Keeping((*pairing).breach), Overdue: overdue,
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: itemsDiffer},
}

// Bind grades the solution that newQueue makes.
func Bind[Q Queue](newQueue func() Q) families.Family {
	return families.Family{
		Target:   Object.Bind(func(int) Queue { return newQueue() }),
		Promises: []checker.Promise{progress.ServedInOrder, nonblocking},
	}
}

// model is the queue as one thread finds it: no partner ever comes.
type model struct{ checker.Waits }

func (m *model) Put(int)   { m.WaitUntil(false) }
func (m *model) Take() int { m.WaitUntil(false); return 0 }

// mayBeOwed is how many calls a frozen thread may have served and not woken: its partner, and one that it helps.
const mayBeOwed = 2

var nonblocking = progress.AtRest{
	Name: "nonblocking", Title: "a frozen thread blocks the others", Freezes: true,
	Advice: "A thread that stops must hold up only its own partner. Whoever finds its work half done has to finish it, or go round it.",
	Generate: func(r *rand.Rand, _ checker.Shape) (s checker.Scenario) {
		for thread := range 4*mayBeOwed + r.IntN(8) { // enough to exceed that on both sides, even late in a run
			s.Threads = append(s.Threads, []history.Op{gen.Call(thread, take)})
			if thread%2 == 0 {
				s.Threads[thread][0] = gen.Call(thread, put, thread)
			}
		}
		return s
	},
	Wronged: func(r progress.Rest, _ progress.Waiter) string {
		var waiting [2]int
		for _, w := range r.Waiting {
			waiting[w.Method]++
		}
		if min(waiting[put], waiting[take]) <= mayBeOwed {
			return ""
		}
		return fmt.Sprintf("%d calls of Put and %d of Take are waiting side by side", waiting[put], waiting[take])
	},
}.Promise()

// generate mostly has producers and consumers that make as many calls, and so can all finish.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s, items, surplus := checker.Scenario{Threads: make([][]history.Op, shape.Threads)}, 0, 0
	add := func(thread int, method history.Method) {
		op := gen.Call(thread, method)
		if surplus--; method == put {
			op.Args[0], items, surplus = items, items+1, surplus+2
		}
		s.Threads[thread] = append(s.Threads[thread], op)
	}
	last, side := shape.Threads-1, gen.Pick(r, put, take)
	mixed := !shape.Finishing && !shape.Contended && shape.Calls <= 5 && shape.Threads <= 6 && gen.OneIn(r, 3)
	oneServes := gen.OneIn(r, 3)
	for thread := range shape.Threads {
		method := side
		if thread == last || !oneServes && thread%2 == 1 {
			method = take - side
		}
		for range shape.Length(r, thread) {
			if mixed {
				method = gen.Pick(r, put, take)
			}
			add(thread, method)
		}
	}
	for finishes := !mixed && (shape.Finishing || !gen.OneIn(r, 3)); finishes && surplus != 0; {
		if (surplus > 0) == (side == put) {
			add(last, take-side)
		} else {
			add(0, side)
		}
	}
	if !shape.Finishing && gen.OneIn(r, 4) { // nothing may be left over for it
		s.After = gen.Each(take, 0)
	}
	return s
}

func sequential(*rand.Rand) []checker.Scenario {
	return []checker.Scenario{gen.Alone(0, gen.Each(take, 0)), gen.Alone(0, gen.Each(put, 1)), gen.Alone(0, gen.Each(put, 0))}
}

func itemsDiffer(s checker.Scenario) bool {
	var items []int
	for _, op := range s.All() {
		if op.Method == put {
			items = append(items, op.Args[0])
		}
	}
	slices.Sort(items)
	return len(slices.Compact(items)) == len(items) && !s.Endless
}
