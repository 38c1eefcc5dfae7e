package cost

import (
	"errors"
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/internal/report"
)

// local judges [exercise.Local].
func local(t *trial) (verdict, error) {
	if t.Subject.Pairs == nil {
		return verdict{}, errors.New("the family has no pairs of updates")
	}
	var clashes []clash
	pairs := 0
	for _, pair := range t.Subject.Pairs() {
		if !t.binds(pair.Threads[0][0].Method) || !t.binds(pair.Threads[1][0].Method) {
			continue
		}
		pairs++
		c, err := t.clashOf(pair)
		if err != nil {
			return verdict{}, err
		}
		if c != nil {
			clashes = append(clashes, *c)
		}
	}
	if pairs == 0 {
		return verdict{}, errors.New("the family has no pair of these methods")
	}
	v := t.weigh(ratio(len(clashes), pairs))
	if !v.over() {
		return v, nil
	}
	c, spec := clashes[0], t.Subject.Spec
	return v.because(c.site, "distant updates write the same word", "%s and %s work far apart, yet both write `%s`, the second at this line. "+
		"%d of %d such pairs have a word in common. Updates that share a word cannot run side by side: each takes its cache line "+
		"from the other, or makes it start again.",
		spec.FormatOp(c.pair.Threads[0][0]), spec.FormatOp(c.pair.Threads[1][0]), c.word, len(clashes), pairs), nil
}

// clash is a word that both updates of a pair write.
type clash struct {
	pair checker.Scenario
	word string
	site report.Site
}

// clashOf runs the updates one after the other, so that neither has to help the other along.
func (t *trial) clashOf(pair checker.Scenario) (*clash, error) {
	l := t.newLab(model.Config{})
	writes := watch(l, &footprints{})
	err := l.complete(pair.Size, func() {
		for _, op := range pair.Before {
			l.object(op)
		}
		for _, script := range pair.Threads {
			l.together(1, runBudget, func(int) { l.object(script[0]) })
		}
	})
	if err != nil || writes.common == nil {
		return nil, err
	}
	return &clash{pair, l.name(writes.common), writes.site}, nil
}

// footprints finds the first word that two threads both write.
type footprints struct {
	blind
	written []footprint
	common  unsafe.Pointer
	site    report.Site
}

type footprint struct {
	thread sched.ThreadID
	span
}

func (f *footprints) Changed(t *sched.Thread, addr unsafe.Pointer, size uintptr) {
	now := footprint{t.ID, span{uintptr(addr), uintptr(addr) + max(size, 1)}}
	overlaps := func(past footprint) bool { return past.thread != now.thread && past.lo < now.hi && now.lo < past.hi }
	if f.common == nil && slices.ContainsFunc(f.written, overlaps) {
		f.common, f.site = addr, sched.Here()
	}
	f.written = append(f.written, now)
}
