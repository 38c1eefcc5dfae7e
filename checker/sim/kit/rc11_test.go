package kit

import (
	"iter"
	"math/bits"
	"slices"
)

// This file is RC11 by its axioms, as in "Repairing sequential consistency in C/C++11" (Lahav and others,
// 2017). It shares nothing with the scheduler's model, which it is the oracle for.

// relation has a row of bits for each event.
type relation [16]uint16

func (a relation) or(more ...relation) relation {
	for _, b := range more {
		for i := range a {
			a[i] |= b[i]
		}
	}
	return a
}

func (a relation) and(b relation) relation {
	for i := range a {
		a[i] &= b[i]
	}
	return a
}

func (a relation) minus(b relation) relation {
	for i := range a {
		a[i] &^= b[i]
	}
	return a
}

func (a relation) then(more ...relation) relation {
	for _, b := range more {
		for i, row := range a {
			for a[i] = 0; row != 0; row &= row - 1 {
				a[i] |= b[bits.TrailingZeros16(row)]
			}
		}
	}
	return a
}

func (a relation) closure() relation {
	for {
		next := a.or(a.then(a))
		if next == a {
			return a
		}
		a = next
	}
}

// execution is a program's steps after a first store to each word, with a choice of the two orders.
type execution struct {
	events []litmusStep
	stores [litmusWords][]int // in their order
	source []int              // by event: the store that it reads
}

func (x *execution) where(holds func(i, j int) bool) (r relation) {
	for i := range x.events {
		for j := range x.events {
			if holds(i, j) {
				r[i] |= 1 << j
			}
		}
	}
	return r
}

func (x *execution) only(holds func(litmusStep) bool) relation {
	return x.where(func(i, j int) bool { return i == j && holds(x.events[i]) })
}

func (x *execution) consistent() bool {
	e := x.events
	id := x.only(func(litmusStep) bool { return true })
	fence, write := x.only(func(s litmusStep) bool { return s.op == 'F' }), x.only(litmusStep.writes)
	release := x.only(func(s litmusStep) bool { return s.order >= Release })
	acquire := x.only(func(s litmusStep) bool { return s.order == Acquire || s.order >= AcqRel })
	sc := x.only(func(s litmusStep) bool { return s.order == SeqCst })
	loc := x.where(func(i, j int) bool { return e[i].op != 'F' && e[j].op != 'F' && e[i].word == e[j].word })
	sb := x.where(func(i, j int) bool { return i < j && e[i].thread == e[j].thread })
	rf := x.where(func(i, j int) bool { return e[j].reads() && x.source[j] == i })
	place := func(i int) int { return slices.Index(x.stores[e[i].word], i) }
	mo := x.where(func(i, j int) bool { return e[i].writes() && e[j].writes() && place(i) < place(j) }).and(loc)
	rb := x.where(func(i, j int) bool { return e[i].reads() && x.source[i] == j }).then(mo).minus(id)
	eco := rf.or(mo, rb).closure()

	rs := write.then(sb.and(loc).or(id), write, rf.then(write).closure().or(id))
	sw := release.then(fence.then(sb).or(id), rs, rf, sb.then(fence).or(id), acquire)
	hb := sb.or(sw).closure()
	scb := sb.or(sb.minus(loc).then(hb, sb.minus(loc)), hb.and(loc), mo, rb)
	full := sc.and(fence)
	psc := sc.or(full.then(hb)).then(scb, sc.or(hb.then(full))).or(full.then(hb.or(hb.then(eco, hb)), full))
	return hb.then(eco.or(id)).or(psc.closure(), sb.or(rf).closure()).and(id) == relation{}
}

func permutations(items []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if len(items) == 0 {
			yield(nil)
		}
		for i, first := range items {
			for rest := range permutations(slices.Delete(slices.Clone(items), i, i+1)) {
				if !yield(append([]int{first}, rest...)) {
					return
				}
			}
		}
	}
}

// allowedByRC11 gives every outcome of a program.
func allowedByRC11(p litmusProgram) map[string]bool {
	x := &execution{}
	for word := range litmusWords {
		x.events = append(x.events, litmusStep{thread: -1 - word, op: 'W', word: word})
	}
	x.events = append(x.events, p...)
	x.source = make([]int, len(x.events))
	outcomes := map[string]bool{}
	x.orderStores(0, func() {
		x.chooseSources(0, func() {
			if outcome := x.outcome(); !outcomes[outcome] && x.consistent() {
				outcomes[outcome] = true
			}
		})
	})
	return outcomes
}

func (x *execution) orderStores(word int, next func()) {
	if word == litmusWords {
		next()
		return
	}
	var stores []int
	for i, s := range x.events {
		if s.writes() && s.word == word && s.thread >= 0 {
			stores = append(stores, i)
		}
	}
	for order := range permutations(stores) {
		x.stores[word] = append([]int{word}, order...)
		x.orderStores(word+1, next)
	}
}

func (x *execution) chooseSources(i int, next func()) {
	if i == len(x.events) {
		next()
		return
	}
	s := x.events[i]
	sources := x.stores[s.word]
	if !s.reads() {
		sources = sources[:1]
	} else if s.writes() { // it is atomic
		sources = sources[slices.Index(sources, i)-1:][:1]
	}
	for _, x.source[i] = range sources {
		x.chooseSources(i+1, next)
	}
}

func (x *execution) outcome() string {
	var final [litmusWords]int
	for word, stores := range x.stores {
		final[word] = x.events[stores[len(stores)-1]].value
	}
	results := make([]int, len(x.events))
	for i, source := range x.source {
		results[i] = x.events[source].value
	}
	return litmusProgram(x.events).outcome(results, final)
}
