package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// Options steer a check. The zero value is ready.
type Options struct {
	Seed   uint64
	Effort float64 // scales the budget; 0 means 1
	Replay string  // a failure's token: repeat that run, and search no further
	Hints  Hints
	// Progress, if set, is told now and then how much of the budget is spent.
	Progress func(fraction float64)
	// Narrow and Unjudged are for benchmarks. The first keeps to short runs of the generators' scenarios, for
	// the whole budget. The second, with it, only counts runs.
	Narrow, Unjudged bool
}

func (o Options) effort() float64 { return cmp.Or(o.Effort, 1) }

// Result is what one search has found.
type Result struct {
	Failure      *failure.Failure // nil if it has passed
	Inconclusive string           // why a search without a failure proves little
	Runs         int              // that were judged
	Coverage     *Coverage
	// Measured is the worst that a promise's judge has seen, and Bound what it allows.
	Measured, Bound float64
}

// Coverage says what a search has tried.
type Coverage struct {
	Scenarios int
	// Exhausted[b] counts the scenarios in which every schedule with at most b preemptions ran.
	Exhausted []int
	// Proved counts the scenarios of which every schedule was covered, with no bound on preemptions.
	Proved int
	// ProvedPairs counts the scenarios of two threads with up to two calls each over small arguments, if all are among those.
	ProvedPairs int
	// Unproved counts those for which that was tried in vain, by what stood in the way.
	Unproved map[string]int
	// Reached says how far the runs went towards each limit, as in "threads": 128.
	Reached map[string]int
	CutOff  int // runs that reached the step limit and were set aside
}

// Promise is something that an object does beyond giving right results, together with its judge. The
// packages progress and cost have some.
type Promise struct {
	Name    string
	Methods []string // that it binds; none means all
	Bound   float64
	Unit    string // of the bound, such as "steps"
	// Searches join the others in [Schedules], for the bugs that keeping the promise invites.
	Searches []Search
	Judge    func(Trial) (Result, error)
}

// On narrows the promise to some methods.
func (p Promise) On(methods ...string) Promise {
	p.Methods = methods
	return p
}

// Within sets the promise's bound.
func (p Promise) Within(bound float64) Promise {
	p.Bound = bound
	return p
}

// String is the name with the methods, as in "wait-free Contains".
func (p Promise) String() string {
	return strings.TrimSpace(p.Name + " " + strings.Join(p.Methods, ", "))
}

// Trial is what a judge is given.
type Trial struct {
	Target  *Target
	Options Options
	Promise Promise
	Index   int // of the promise, among those that a replay token could be for
}

// ErrOtherPromise is what a judge returns for a replay token that is not its own.
var ErrOtherPromise = errors.New("the replay token is for another promise")

// Keeps judges a promise, whose index is as in [Trial].
func Keeps(t *Target, p Promise, index int, o Options) (Result, error) {
	for _, name := range p.Methods {
		if !slices.ContainsFunc(t.methods, func(m *method) bool { return m.Name == name }) {
			return Result{}, fmt.Errorf("the promise %q is about %s, but the %s has no such method", p.Name, name, t.Spec.Name)
		}
	}
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	return judgeOnHosts(Trial{t, o, p, index})
}

// Binds reports whether the promise is about method m.
func (t *Trial) Binds(m history.Method) bool {
	return len(t.Promise.Methods) == 0 || slices.Contains(t.Promise.Methods, t.Target.Spec.Methods[m].Name)
}
