package cost

import (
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
func depth(t *trial, w workload.Workload) (verdict, error) {
	l := t.newLab(model.Config{})
	routes := watch(l, &routes{ways: map[unsafe.Pointer]*ways{}})
	if _, err := l.apply(load{Workload: w, cores: 1, rounds: depthRounds, budget: runBudget}); err != nil {
		return verdict{}, err
	}
	var deepest route
	for _, r := range routes.ended {
		if r.words = slices.DeleteFunc(r.words, func(word unsafe.Pointer) bool { return !routes.ways[word].fork }); len(r.words) > len(deepest.words) {
			deepest = r
		}
	}
	v := t.weigh(float64(len(deepest.words)))
	if !v.over() {
		return v, nil
	}
	return v.because(routes.ways[deepest.words[int(v.bound)]].site, "too deep", "After New(%d), %s passes %d balancers, and the promise allows %.0f. "+
		"Every balancer on the way costs every token a cache miss. Count your layers: is there a stage too many, or a deeper construction than the one asked for?",
		w.SizeFor(1), t.Target.Spec.FormatOp(deepest.op), len(deepest.words), v.bound), nil
}

// routes records the atomic words that each call of one thread changes.
type routes struct {
	blind
	current []unsafe.Pointer
	ended   []route
	ways    map[unsafe.Pointer]*ways
}

type route struct {
	op    history.Op
	words []unsafe.Pointer
}

// way is where a call goes from a word: to the next one, or out with a result.
type way struct {
	word   unsafe.Pointer
	result int
}

// ways is what is known of the ways on from one word.
type ways struct {
	site  failure.Site
	first *way
	fork  bool
}

func (r *routes) Changed(t *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	if !changesItsWord(t, addr) || slices.Contains(r.current, addr) {
		return
	}
	r.current = append(r.current, addr)
	if r.ways[addr] == nil {
		r.ways[addr] = &ways{site: sched.Here()}
	}
}

func (r *routes) returned(_ *sched.Thread, op history.Op, result history.Result) {
	next := way{result: result.Value}
	for _, word := range slices.Backward(r.current) {
		if from := r.ways[word]; from.first == nil {
			from.first = new(next)
		} else if *from.first != next {
			from.fork = true
		}
		next = way{word: word}
	}
	r.ended, r.current = append(r.ended, route{op, r.current}), nil
}
