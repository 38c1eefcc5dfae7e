package testing

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// T stands in for [testing.T].
type T struct {
	common
	parent *T
	level  int            // 0 for a top-level test
	names  map[string]int // how often each name of a subtest has been used

	searches int // calls of Search

	parallel bool
	returned bool // its function has, so its parallel subtests may go on
	children []*T // the parallel ones
	yielded  sched.Stamp
	released sched.Stamp
}

func (*T) Deadline() (deadline time.Time, ok bool) { return deadline, false }

func (t *T) Run(name string, f func(*T)) bool {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return '_'
		}
		return r
	}, name)
	if t.names == nil {
		t.names = map[string]int{}
	}
	if t.names[name]++; t.names[name] > 1 || name == "" {
		name = fmt.Sprintf("%s#%02d", name, t.names[name]-1)
	}
	if filters := t.suite.filters; t.level >= len(filters) || filters[t.level].MatchString(name) {
		sub := &T{common: common{suite: t.suite, name: t.name + "/" + name}, parent: t, level: t.level + 1}
		sub.run(sub.name, f)
	}
	return true
}

// run returns when the test is done, or has become parallel.
func (t *T) run(title string, f func(*T)) {
	t.suite.Start(title, func() {
		sched.Milestone()
		returned := false
		defer func() { t.finish(returned, recover()) }()
		f(t)
		returned = true
	})
	await(func() bool { return t.done || t.parallel })
	t.yielded.Acquire()
}

func (t *T) Parallel() {
	if t.parallel {
		panic("testing: t.Parallel called multiple times")
	}
	if t.level == 0 && len(t.suite.tests) == 1 { // nobody is there to wait for
		t.suite.parallel = true
		return
	}
	t.suite.Overlap()
	t.parallel, t.parent.children = true, append(t.parent.children, t)
	t.yielded.Release()
	await(func() bool { return t.parent.returned })
	t.parent.released.Acquire()
}

// finish is deferred, since a test may also end by runtime.Goexit.
func (t *T) finish(returned bool, panicked any) {
	// If the run ends first, each cleanup gets as far as its first hook, which is enough to remove a file.
	defer t.cleanUp()
	if panicked != nil {
		sched.Panicked(panicked) // the stack still shows where it came from
	}
	if !returned && !t.skipped {
		sched.Fail(failure.Panic, "test executed panic(nil) or runtime.Goexit")
	}
	t.runChildren()
	defer func() {
		sched.Step(sched.Idle, nil, 0)
		sched.Describe("ends")
		t.yielded.Release()
		t.done = true
	}()
	t.closeContext()
	t.cleanUp()
}

// runChildren lets the parallel subtests go on, and waits for them.
func (t *T) runChildren() {
	t.released.Release()
	if t.returned = true; len(t.children) > 0 {
		await(func() bool { return !slices.ContainsFunc(t.children, func(child *T) bool { return !child.done }) })
	}
	for _, child := range t.children {
		child.yielded.Acquire()
	}
}

func await(ready func() bool) {
	sched.Step(sched.Idle, nil, 0)
	sched.AwaitFor(sched.Child, ready)
}
