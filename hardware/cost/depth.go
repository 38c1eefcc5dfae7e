package cost

import (
	"cmp"
	"slices"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// depthRounds sends a dozen tokens through each balancer of a network of width 64.
const depthRounds = 384

// depth judges [Depth], on one core. A balancer is known by what it does: it is a word
// that calls change, and then go different ways from. So a count of the tokens on a wire is none.
func depth(t *trial, w workload.Workload) verdict {
	l := t.newLab(model.Config{})
	var routes []route // of the calls that have returned
	var current []unsafe.Pointer
	var words perWord[junction]
	l.Changed.On(func(c model.Change) {
		if !isStep(c) || slices.Contains(current, c.Addr) {
			return
		}
		if current = append(current, c.Addr); words[c.Addr] == nil {
			words.at(c.Addr).site = sched.Here()
		}
	})
	l.returned.On(func(r response) {
		next := way{result: r.result.Value}
		for _, word := range slices.Backward(current) {
			words[word].leadsTo(next)
			next = way{word: word}
		}
		routes, current = append(routes, route{r.op, current}), nil
	})
	l.apply(load{Workload: w, cores: 1, rounds: depthRounds, budget: runBudget})

	var deepest route
	for _, r := range routes {
		if r.words = slices.DeleteFunc(r.words, func(word unsafe.Pointer) bool { return !words[word].fork }); len(r.words) > len(deepest.words) {
			deepest = r
		}
	}
	v := t.weigh(float64(len(deepest.words)))
	if !v.over() {
		return v
	}
	return v.because(words[deepest.words[int(v.bound)]].site, "too deep", "After New(%d), %s passes %d balancers, and the promise allows %.0f. "+
		"Every balancer on the way costs every token a cache miss. Count your layers: is there a stage too many, or a deeper construction than the one asked for?",
		w.SizeFor(1), t.Target.Spec.FormatOp(deepest.op), len(deepest.words), v.bound)
}

// route is the atomic words that one call has changed.
type route struct {
	op    history.Op
	words []unsafe.Pointer
}

// way is where a call goes from a word: to the next one, or out with a result.
type way struct {
	word   unsafe.Pointer
	result int
}

// junction is what is known of the ways on from one word.
type junction struct {
	site  failure.Site
	first *way
	fork  bool
}

func (j *junction) leadsTo(next way) {
	j.first = cmp.Or(j.first, &next)
	j.fork = j.fork || *j.first != next
}
