package cost

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// locality is what the updates of some pairs may have in common.
type locality struct {
	pairs    []checker.Scenario
	disjoint bool // reading another thread's writes and objects counts too
	clocked  bool // the first such word is excused, unless it is in a new object
}

func (rule locality) judge(t *trial) (verdict, error) {
	var clashes []clash
	pairs := 0
	for _, pair := range rule.pairs {
		if !t.Binds(pair.Threads[0][0].Method) || !t.Binds(pair.Threads[1][0].Method) {
			continue
		}
		pairs++
		c, err := t.clashOf(pair, rule)
		if err != nil {
			return verdict{}, err
		}
		if c != nil {
			clashes = append(clashes, *c)
		}
	}
	if pairs == 0 {
		return verdict{}, errors.New("there is no pair of these methods")
	}
	v := t.weigh(ratio(len(clashes), pairs))
	if !v.over() {
		return v, nil
	}
	c, spec := clashes[0], t.Target.Spec
	title, fault := "distant updates write the same word", fmt.Sprintf("both write `%s`, the second at this line", c.word)
	if c.reads {
		title, fault = "distant updates share memory", fmt.Sprintf("at this line the second reads `%s`, which the first wrote", c.word)
	}
	if c.clock != "" {
		fault += fmt.Sprintf(". They may share one word as a clock, but that is `%s` already", c.clock)
	}
	v = shownBy(v, func() (*clash, error) { return t.clashOf(c.pair, rule) })
	return v.because(c.site, title, "%s and %s work far apart, yet %s. "+
		"%d of %d such pairs have a word in common. Updates that share a word cannot run side by side: each takes its cache line "+
		"from the other, or makes it start again.",
		spec.FormatOp(c.pair.Threads[0][0]), spec.FormatOp(c.pair.Threads[1][0]), fault, len(clashes), pairs), nil
}

// clash is a word that the first update of a pair writes, and the second writes or reads.
type clash struct {
	pair        checker.Scenario
	word, clock string
	reads       bool
	site        failure.Site
}

// clashOf runs the updates one after the other, so that neither has to help the other along.
func (t *trial) clashOf(pair checker.Scenario, rule locality) (*clash, error) {
	l := t.newLab(model.Config{})
	f := watch(l, &footprints{locality: rule})
	err := l.complete(pair.Size, func() {
		l.run.OwnPools = true
		for _, op := range pair.Before {
			l.object(op)
		}
		for _, script := range pair.Threads {
			l.together(1, runBudget, func(int) { l.object(script[0]) })
		}
	})
	if err != nil || f.common == nil {
		return nil, err
	}
	c := &clash{pair: pair, word: l.name(f.common), reads: f.reads, site: f.site}
	if f.clock != nil {
		c.clock = l.name(f.clock)
	}
	return c, nil
}

// footprints finds the first word that two threads both write.
type footprints struct {
	blind
	locality

	written       []footprint
	clock, common unsafe.Pointer
	reads         bool
	site          failure.Site
}

type footprint struct {
	thread sched.ThreadID
	span
	made bool // it is a whole new object
}

func footprintOf(t *sched.Thread, addr unsafe.Pointer, size uintptr) footprint {
	return footprint{thread: t.ID, span: span{uintptr(addr), uintptr(addr) + max(size, 1)}}
}

func (f *footprints) Changed(t *sched.Thread, addr unsafe.Pointer, size uintptr) {
	f.use(t, addr, size, false)
	f.written = append(f.written, footprintOf(t, addr, size))
}

func (f *footprints) Accessed(a model.Access) {
	if f.disjoint {
		f.use(a.Thread, a.Addr, a.Size, !a.Kind.Writes())
	}
}

func (f *footprints) Allocated(t *sched.Thread, o *heap.Object) {
	if f.disjoint {
		whole := footprintOf(t, o.Addr, o.Size())
		whole.made = true
		f.written = append(f.written, whole)
	}
}

func (f *footprints) use(t *sched.Thread, addr unsafe.Pointer, size uintptr, reads bool) {
	const clockBytes = 8
	now := footprintOf(t, addr, size)
	overlaps := func(past footprint) bool { return past.thread != now.thread && past.lo < now.hi && now.lo < past.hi }
	switch i := slices.IndexFunc(f.written, overlaps); {
	case i < 0 || f.common != nil || addr == f.clock:
	case f.clocked && f.clock == nil && !f.written[i].made && size <= clockBytes:
		f.clock = addr
	default:
		f.common, f.reads, f.site = addr, reads, sched.Here()
	}
}
