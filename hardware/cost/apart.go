package cost

import (
	"slices"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// apartCalls is how often each side repeats its call. A slot or a cached copy of the other side's
// index is not written so many times in a row.
const apartCalls = 3

// apart judges [Apart].
func apart(t *trial, pair checker.Scenario) verdict {
	l := t.newLab(model.Config{})
	var sides [][]index
	var written, always []index // by the current call of a side, and by all its calls before that
	calls := 0
	l.Accessed.On(func(a model.Access) {
		if a.Kind.Writes() && (calls == 0 || slices.ContainsFunc(always, func(i index) bool { return i.addr == a.Addr })) {
			written = append(written, index{a.Addr, a.Line, sched.Here()})
		}
	})
	l.returned.On(func(response) {
		calls, always, written = calls+1, written, nil
		if calls == apartCalls {
			calls, sides = 0, append(sides, always)
		}
	})
	l.runPair(pair, apartCalls, false)
	for _, first := range sides[0] {
		if i := slices.IndexFunc(sides[1], func(second index) bool { return second.line == first.line }); i >= 0 {
			second := sides[1][i]
			v := t.weigh(1)
			v.repeat = func() { apart(t, pair) }
			return v.because(second.site, "the two sides share a cache line", "Every %s writes `%s`, and every %s writes `%s`, "+
				"at this line. They lie in one cache line, so each side keeps taking it from the other. Give each side words of "+
				"its own, with a kit.Pad between the two groups.", t.methodName(pair.Threads[0][0].Method), l.name(first.addr),
				t.methodName(pair.Threads[1][0].Method), l.name(second.addr))
		}
	}
	return t.weigh(0)
}

// index is a word, plain or atomic, that every call of one side writes.
type index struct {
	addr unsafe.Pointer
	line *model.Line
	site failure.Site
}
