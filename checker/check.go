package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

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
	// Unjudged only counts runs, to time the bare scheduler.
	Unjudged bool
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

// oneAtATime guards the scheduler's globals against parallel tests.
var oneAtATime sync.Mutex

// Verify runs an implementation with one thread, then under many schedules, and then judges each
// promise. It gives the first failure, or nil. An error means that it could not tell.
func (o Object[T]) Verify(newObject func(size int) T, options Options, promises ...Promise) (*failure.Failure, error) {
	oneAtATime.Lock()
	defer oneAtATime.Unlock()
	t := o.Bind(newObject)
	for _, p := range promises {
		t.Searches = append(t.Searches, p.Searches...)
	}
	stage := func(name string, run func(*Target, Options) (Result, error)) Promise {
		return Promise{Name: name, Judge: func(trial Trial) (Result, error) { return run(t, trial.Options) }}
	}
	stages := append([]Promise{stage("sequential", Sequential), stage("schedules", Schedules)}, promises...)
	if name, run, _ := strings.Cut(options.Replay, ":"); options.Replay != "" {
		options.Replay, stages = run, slices.DeleteFunc(stages, func(p Promise) bool { return p.String() != name })
		if len(stages) == 0 || run == "" {
			return nil, failure.ErrBadToken
		}
	}
	for _, p := range stages {
		switch result, err := Keeps(t, p, 0, options); {
		case err != nil:
			return nil, err
		case result.Failure != nil:
			result.Failure.Replay = p.String() + ":" + result.Failure.Replay
			return result.Failure, nil
		case result.Inconclusive != "":
			return nil, fmt.Errorf("%s proves little: %s", p, result.Inconclusive)
		case !t.seen && options.Replay == "":
			return nil, errors.New("the scheduler saw no step of this code, so it could not interleave any: " +
				"import the stand-ins under lockstep/checker/sim in place of sync and sync/atomic")
		}
	}
	return nil, nil
}

// Check is [Object.Verify] for a test, which fails with the whole story.
func (o Object[T]) Check(t interface {
	Helper()
	Fatal(...any)
}, newObject func(size int) T, promises ...Promise,
) {
	t.Helper()
	if found, err := o.Verify(newObject, Options{}, promises...); err != nil {
		t.Fatal(err)
	} else if found != nil {
		t.Fatal(found.Text())
	}
}
