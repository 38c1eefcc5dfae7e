package checker

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// This file holds the edits that the [Shrinker] tries on a plan.

// threadScripts is where the threads' scripts start in [Scenario.scripts].
const threadScripts = 2

func (s *Scenario) scripts() []*[]history.Op {
	scripts := []*[]history.Op{&s.Before, &s.After}
	for i := range s.Threads {
		scripts = append(scripts, &s.Threads[i])
	}
	return scripts
}

// worker is the id of the thread that runs Threads[index]. Goroutines that New starts make this
// a wrong guess, which only makes a candidate less likely to fail.
func worker(index int) sched.ThreadID { return sched.ThreadID(index + 1) }

func (p *Plan) dropThread(index int) {
	p.Threads = slices.Delete(p.Threads, index, index+1)
	p.Turns = slices.DeleteFunc(p.Turns, func(t search.Turn) bool { return t.Thread == worker(index) })
	for i := range p.Turns {
		if p.Turns[i].Thread > worker(index) {
			p.Turns[i].Thread--
		}
	}
}

// dismiss drops a thread together with its id, and makes the object for one thread fewer.
func (p *Plan) dismiss(index int) {
	id := p.Threads[index][0].Thread
	p.dropThread(index)
	p.Size--
	for _, ops := range p.Threads {
		for i := range ops {
			if ops[i].Thread > id {
				ops[i].Thread--
			}
		}
	}
}

// mergeThreads appends the calls of one thread to those of another, turns included.
func (p *Plan) mergeThreads(first, second int) {
	for i := range p.Turns {
		if turn := &p.Turns[i]; turn.Thread == worker(second) {
			turn.Thread = worker(first)
			turn.Until.Call += len(p.Threads[first])
		}
	}
	for _, op := range p.Threads[second] {
		op.Thread = p.Threads[first][0].Thread
		p.Threads[first] = append(p.Threads[first], op)
	}
	p.dropThread(second)
}

// dropCalls removes calls and moves the turns, so that the other calls interleave as before.
func (p *Plan) dropCalls(script, at, count int) {
	ops := p.scripts()[script]
	*ops = slices.Delete(*ops, at, at+count)
	for i := range p.Turns {
		turn := &p.Turns[i]
		switch {
		case script < threadScripts || turn.Thread != worker(script-threadScripts):
		case turn.Until.Call >= at+count:
			turn.Until.Call -= count
		case turn.Until.Call >= at:
			turn.Until = sched.Position{Call: at}
		}
	}
}

// renumberCallers gives thread i the id i. Callers that have no thread get the next ids, or if
// merge is set, 0.
func (p *Plan) renumberCallers(merge bool) {
	ids := map[int]int{}
	for i, script := range p.Threads {
		ids[script[0].Thread] = i
	}
	for _, ops := range p.scripts() {
		for i := range *ops {
			op := &(*ops)[i]
			if _, known := ids[op.Thread]; !known && !merge {
				ids[op.Thread] = len(ids)
			}
			op.Thread = ids[op.Thread]
		}
	}
}

// dropRow removes one row from the list of a call.
func (p *Plan) dropRow(script, at, row, width int) {
	op := &(*p.scripts()[script])[at]
	op.List = history.ListOf(slices.Delete(slices.Clone(op.List.Ints()), row*width, (row+1)*width))
}

// numbers lists those that stand for the arguments of s, each with its domain.
func (t *Target) numbers(s Scenario) (numbers []int, domains []*domain) {
	t.eachNumber(&s, func(d *domain, n int) int {
		numbers, domains = append(numbers, n), append(domains, d)
		return n
	})
	return numbers, domains
}

// setNumber changes one of those.
func (t *Target) setNumber(s *Scenario, index, to int) {
	t.eachNumber(s, func(_ *domain, n int) int {
		if index--; index == -1 {
			return to
		}
		return n
	})
}

// renumber replaces the numbers of one domain by first, first+1, …, in the same order.
func (t *Target) renumber(s *Scenario, in *domain, first int) {
	var used []int
	t.eachNumber(s, func(d *domain, n int) int {
		if d == in {
			used = append(used, n)
		}
		return n
	})
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	t.eachNumber(s, func(d *domain, n int) int {
		if rank, _ := slices.BinarySearch(used, n); d == in {
			return first + rank
		}
		return n
	})
}
