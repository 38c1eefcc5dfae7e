package cost

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// locality is what the updates of some pairs may have in common.
type locality struct {
	pairs    []checker.Scenario
	disjoint bool // reading another thread's writes and objects counts too
	clocked  bool // the first such word is excused, unless it is in a new object
}

func (rule locality) judge(t *trial) verdict {
	var first *clash
	pairs, clashes := 0, 0
	for _, pair := range rule.pairs {
		if !t.Binds(pair.Threads[0][0].Method) || !t.Binds(pair.Threads[1][0].Method) {
			continue
		}
		pairs++
		if c := t.clashOf(pair, rule); c.common != nil {
			first, clashes = cmp.Or(first, c), clashes+1
		}
	}
	if pairs == 0 {
		refuse("there is no pair of these methods")
	}
	v := t.weigh(ratio(clashes, pairs))
	if !v.over() {
		return v
	}
	c, spec := first, t.Target.Spec
	word := c.lab.name(c.common)
	title, fault := "distant updates write the same word", fmt.Sprintf("both write `%s`, the second at this line", word)
	if c.reads {
		title, fault = "distant updates share memory", fmt.Sprintf("at this line the second reads `%s`, which the first wrote", word)
	}
	if c.clock != nil {
		fault += fmt.Sprintf(". They may share one word as a clock, but that is `%s` already", c.lab.name(c.clock))
	}
	v.repeat = func() { t.clashOf(c.pair, rule) }
	return v.because(c.site, title, "%s and %s work far apart, yet %s. "+
		"%d of %d such pairs have a word in common. Updates that share a word cannot run side by side: each takes its cache line "+
		"from the other, or makes it start again.",
		spec.FormatOp(c.pair.Threads[0][0]), spec.FormatOp(c.pair.Threads[1][0]), fault, clashes, pairs)
}

// runPair has each thread of a pair make its first call so many times. They run one after the other, so
// that neither has to help the other along.
func (l *lab) runPair(pair checker.Scenario, calls int, ownPools bool) {
	must(l.complete(pair.Size, func() {
		l.run.OwnPools = ownPools
		for _, op := range pair.Before {
			l.object(op)
		}
		for _, script := range pair.Threads {
			l.together(1, runBudget, func(int) {
				for range calls {
					l.object(script[0])
				}
			})
		}
	}))
}

// clash is the first word that one update of a pair writes, and the other writes or reads.
type clash struct {
	locality
	lab     *lab
	pair    checker.Scenario
	written []footprint

	common, clock unsafe.Pointer // nil if there is none
	reads         bool
	site          failure.Site
}

type footprint struct {
	thread sched.ThreadID
	span
	made bool // it is a whole new object
}

func (t *trial) clashOf(pair checker.Scenario, rule locality) *clash {
	l := t.newLab(model.Config{})
	c := &clash{locality: rule, lab: l, pair: pair}
	l.Changed.On(func(w model.Change) {
		c.use(w.Thread, w.Addr, w.Size, false)
		c.written = append(c.written, footprint{w.Thread.ID, spanOf(w.Addr, w.Size), false})
	})
	if rule.disjoint {
		l.Accessed.On(func(a model.Access) { c.use(a.Thread, a.Addr, a.Size, !a.Kind.Writes()) })
		l.Allocated.On(func(a model.Allocation) {
			c.written = append(c.written, footprint{a.Thread.ID, spanOf(a.Object.Addr, a.Object.Size()), true})
		})
	}
	l.runPair(pair, 1, true)
	return c
}

func spanOf(addr unsafe.Pointer, size uintptr) span {
	return span{uintptr(addr), uintptr(addr) + max(size, 1)}
}

func (c *clash) use(t *sched.Thread, addr unsafe.Pointer, size uintptr, reads bool) {
	const clockBytes = 8
	now := spanOf(addr, size)
	overlaps := func(past footprint) bool { return past.thread != t.ID && past.lo < now.hi && now.lo < past.hi }
	switch i := slices.IndexFunc(c.written, overlaps); {
	case i < 0 || c.common != nil || addr == c.clock:
	case c.clocked && c.clock == nil && !c.written[i].made && size <= clockBytes:
		c.clock = addr
	default:
		c.common, c.reads, c.site = addr, reads, sched.Here()
	}
}
