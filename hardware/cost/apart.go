package cost

import (
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// apartCalls is how often each side repeats its call. A slot or a cached copy of the other side's
// index is not written so many times in a row.
const apartCalls = 3

// apart judges [Apart].
func apart(t *trial, pair checker.Scenario) (verdict, error) {
	l := t.newLab(model.Config{})
	found := watch(l, &indices{})
	var sides [][]index
	err := l.complete(pair.Size, func() {
		for _, op := range pair.Before {
			l.object(op)
		}
		for _, script := range pair.Threads {
			*found = indices{}
			l.together(1, runBudget, func(int) {
				for range apartCalls {
					l.object(script[0])
				}
			})
			sides = append(sides, found.always)
		}
	})
	if err != nil {
		return verdict{}, err
	}
	for _, first := range sides[0] {
		if i := slices.IndexFunc(sides[1], func(second index) bool { return second.line == first.line }); i >= 0 {
			second := sides[1][i]
			v := shownBy(t.weigh(1), func() (verdict, error) { return apart(t, pair) })
			return v.because(second.site, "the two sides share a cache line", "Every %s writes `%s`, and every %s writes `%s`, "+
				"at this line. They lie in one cache line, so each side keeps taking it from the other. Give each side words of "+
				"its own, with a kit.Pad between the two groups.", t.methodName(pair.Threads[0][0].Method), l.name(first.addr),
				t.methodName(pair.Threads[1][0].Method), l.name(second.addr)), nil
		}
	}
	return t.weigh(0), nil
}

type index struct {
	addr unsafe.Pointer
	line *model.Line
	site failure.Site
}

// indices finds the words, plain or atomic, that every call of one thread writes.
type indices struct {
	blind
	calls           int
	written, always []index
}

func (x *indices) Accessed(a model.Access) {
	if a.Kind.Writes() && (x.calls == 0 || slices.ContainsFunc(x.always, func(i index) bool { return i.addr == a.Addr })) {
		x.written = append(x.written, index{a.Addr, a.Line, sched.Here()})
	}
}

func (x *indices) returned(*sched.Thread, history.Op, history.Result) {
	x.calls, x.always, x.written = x.calls+1, x.written, nil
}
