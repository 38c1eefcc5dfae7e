package checker

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Test is the part of a *testing.T that a check needs.
type Test interface {
	Helper()
	Fatal(...any)
}

// searchingTest is a test under `lockstep test`. That steers the search, and reports what it finds.
type searchingTest interface {
	Search(func(seed uint64, effort float64, replay string) (found *failure.Failure, runs int, err error))
}

// Controls reports whether `lockstep test` runs the test. If not, it fails the test.
func Controls(test Test) bool {
	test.Helper()
	_, controls := test.(searchingTest)
	if !controls {
		test.Fatal("nothing was checked, since `go test` cannot choose schedules: run this test with `go tool lockstep test`")
	}
	return controls
}

// Verify runs an implementation with one thread, then under many schedules, and then judges each
// promise. It gives the first failure, or nil. An error means that it could not tell.
func (o Object[T]) Verify(newObject func(size int) T, options Options, promises ...Promise) (found *failure.Failure, err error) {
	t, err := o.bindAlone(newObject)
	if err != nil {
		return nil, err
	}
	found, _, err = t.verify(options, t.stages(promises))
	return found, err
}

// Check is [Object.Verify] for a test, which fails with the whole story.
func (o Object[T]) Check(t Test, newObject func(size int) T, promises ...Promise) {
	t.Helper()
	if target, err := o.bindAlone(newObject); err != nil {
		t.Fatal(err)
	} else {
		target.Check(t, promises...)
	}
}

// Play runs one script under many schedules, and fails the test unless the model allows every history.
// It needs `lockstep test`.
func (o Object[T]) Play(t Test, newObject func(size int) T, script Script) {
	t.Helper()
	if target, err := o.bindAlone(newObject); err != nil {
		t.Fatal(err)
	} else {
		target.Play(t, script)
	}
}

// bindAlone keeps the calls that try the model out of a test's trace. It refuses an object that
// has only some of the stand-ins, whose steps would pass for all of them.
func (o Object[T]) bindAlone(newObject func(size int) T) (t *Target, err error) {
	alone(func(rewritten bool) {
		if t = o.Bind(newObject); rewritten {
			return
		}
		made := OrElse(nil, func() reflect.Type { return reflect.TypeOf(newObject(t.leastSize())) }) // the check explains a panic
		if part := unseenPart(made, map[reflect.Type]bool{}); part != nil {
			err = fmt.Errorf("the scheduler cannot see the %v in %v, so nothing was checked: %s", part, made, howToBeSeen)
		}
	})
	return t, err
}

// unseenPart finds one of Go's own locks or atomics in a type, or gives nil.
func unseenPart(t reflect.Type, visited map[reflect.Type]bool) reflect.Type {
	if t == nil || visited[t] || strings.HasPrefix(t.PkgPath(), "lockstep/checker/sim") {
		return nil
	}
	switch visited[t] = true; t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return unseenPart(t.Elem(), visited)
	case reflect.Struct:
		if t.PkgPath() == "sync" || t.PkgPath() == "sync/atomic" {
			return t
		}
		for field := range t.Fields() {
			if part := unseenPart(field.Type, visited); part != nil {
				return part
			}
		}
	default:
	}
	return nil
}

// Check is [Object.Check] for an object that is bound already.
func (t *Target) Check(test Test, promises ...Promise) {
	test.Helper()
	own := *t
	own.report(test, own.stages(promises))
}

// Play is [Object.Play] for an object that is bound already.
func (t *Target) Play(test Test, script Script) {
	test.Helper()
	scenario, err := t.read(script)
	if err != nil {
		test.Fatal(err)
		return
	}
	if !Controls(test) { // a call that waits would wait for real
		return
	}
	own := *t
	own.report(test, []Promise{stage("script", func(t *Target, o Options) (Result, error) { return schedulesOf(t, scenario, o) })})
}

func stage(name string, run func(*Target, Options) (Result, error)) Promise {
	return Promise{Name: name, Judge: func(trial Trial) (Result, error) { return run(trial.Target, trial.Options) }}
}

// stages also adds the searches that the promises bring.
func (t *Target) stages(promises []Promise) []Promise {
	for _, p := range promises {
		t.Searches = slices.Concat(t.Searches, p.Searches)
	}
	return append([]Promise{stage("sequential", Sequential), stage("schedules", Schedules)}, promises...)
}

func (t *Target) report(test Test, stages []Promise) {
	test.Helper()
	if host, ok := test.(searchingTest); ok {
		host.Search(func(seed uint64, effort float64, replay string) (*failure.Failure, int, error) {
			return t.verify(Options{Seed: seed, Effort: effort, Replay: replay}, stages)
		})
	} else if found, _, err := t.verify(Options{}, stages); err != nil {
		test.Fatal(err)
	} else if found != nil {
		test.Fatal(found.Text())
	}
}

// oneAtATime guards the scheduler's globals against parallel tests.
var oneAtATime sync.Mutex

// alone gives f the scheduler to itself. Only rewritten code calls it from within a run.
func alone(f func(rewritten bool)) {
	oneAtATime.Lock()
	defer oneAtATime.Unlock()
	sched.Outside(f)
}

const howToBeSeen = "run this test with `go tool lockstep test`, or import the stand-ins under lockstep/checker/sim in place of sync and sync/atomic"

var errUnseen = errors.New("the scheduler saw no step of this code, so nothing was checked: " + howToBeSeen)

// worthRunning reports whether the first half of some sequence takes a step, or fails. The last calls
// may have to wait, and code that the scheduler cannot see would do that for ever.
func (t *Target) worthRunning() bool {
	j := newJudge(t)
	defer j.runner.Close()
	return slices.ContainsFunc(t.Sequential(NewRand(0, "sequential")), func(s Scenario) bool {
		half := Scenario{Size: s.Size, Before: s.Before[:len(s.Before)/2]}
		return j.try(&Plan{Scenario: half, Hold: defaultHold}, &search.Replay{}, firstLimit).kind != "" || t.seen
	})
}

// verify gives the first failure of any stage.
func (t *Target) verify(options Options, stages []Promise) (found *failure.Failure, runs int, err error) {
	if name, run, _ := strings.Cut(options.Replay, ":"); options.Replay != "" {
		options.Replay, stages = run, slices.DeleteFunc(slices.Clone(stages), func(p Promise) bool { return p.String() != name })
		if len(stages) == 0 || run == "" {
			return nil, 0, failure.ErrBadToken
		}
	}
	alone(func(rewritten bool) {
		if !rewritten && options.Replay == "" && !t.worthRunning() {
			err = errUnseen
			return
		}
		for _, p := range stages {
			var result Result
			result, err = Keeps(t, p, 0, options)
			switch runs += result.Runs; {
			case err != nil:
			case result.Failure != nil:
				found = result.Failure
				found.Replay = p.String() + ":" + found.Replay
			case result.Inconclusive != "":
				err = fmt.Errorf("%s proves little: %s", p, result.Inconclusive)
			case !t.seen && !rewritten && options.Replay == "":
				err = errUnseen
			default:
				continue
			}
			return
		}
	})
	return found, runs, err
}
