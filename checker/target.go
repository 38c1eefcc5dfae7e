package checker

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// Target is an implementation bound to its [Object], as the searches and the promises see it. It serves
// one goroutine, but for New.
type Target struct {
	Spec      *history.Spec
	Condition history.Condition
	Scenarios
	Searches   []Search
	Randomised bool
	// Host, as far as it is set, is that of every run. [Keeps] sets it to judge a promise again.
	Host   sched.Host
	Limits Limits

	methods        []*method
	calls          []caller // theirs, one load nearer
	newInstance    func(size int) Instance
	newSubject     func(size int) subject // nil unless a call needs nothing but its method
	size           *domain                // nil if the constructor takes none
	sizeCounts     string
	machine        *machine
	model          func(size int) Instance
	waits          bool // the model may
	overdue        func(*history.Spec, history.History) (string, bool)
	advice         func(*failure.Failure) string
	effort         int
	revision       int
	endsGoroutines bool
	seen           bool // some call has taken a step under the scheduler
}

func (t *Target) implement(methods []*method, newSubject func(size int) subject) {
	t.methods, t.newInstance = methods, func(size int) Instance { return on(methods, newSubject(size)) }
	for _, m := range methods {
		t.Spec.Methods, t.calls = append(t.Spec.Methods, m.signature()), append(t.calls, m.call)
	}
	if !slices.ContainsFunc(methods, func(m *method) bool { return m.Tries || m.contexts }) {
		t.newSubject = newSubject
	}
}

// New makes an object of the implementation.
func (t *Target) New(size int) Instance { return t.newInstance(size) }

// With gives a copy of t that makes its objects in another way, such as by wrapping those of t.
func (t *Target) With(newInstance func(size int) Instance) *Target {
	other := *t
	other.newInstance, other.newSubject = newInstance, nil
	return &other
}

// fillIn supplies what the description has left out.
func (t *Target) fillIn(condition func(*history.Spec) history.Condition) {
	if t.Condition = history.Linearizable(t.Spec); condition != nil {
		t.Condition = condition(t.Spec)
	}
	if slices.ContainsFunc(t.methods, func(m *method) bool { return m.Timed }) {
		t.Condition = patient{t.Condition, t.Spec}
	}
	if t.Generate == nil {
		t.Generate = t.randomScenario
		if t.Valid == nil {
			t.Valid = t.roundsAreWhole
		}
	}
	if t.Sequential == nil {
		t.Sequential = t.randomSequences
	}
}

func (t *Target) takesIDs() bool {
	return slices.ContainsFunc(t.methods, func(m *method) bool { return m.TakesID })
}

func (t *Target) leastSize() int {
	if t.size == nil {
		return 0
	}
	return t.size.first
}

// Sized reports whether the constructor takes a size.
func (t *Target) Sized() bool { return t.size != nil }

// Constructor prints the call that makes an object of some size.
func (t *Target) Constructor(size int) string {
	if t.size == nil {
		return "New()"
	}
	return fmt.Sprintf("New(%d)", size)
}

// Locked makes the model behind Go's own lock: a right object, and a yardstick for speed. The model may not wait.
func (t *Target) Locked(size int) Instance {
	var mu sync.Mutex
	call := t.model(size)
	return func(op history.Op) history.Result {
		mu.Lock()
		defer mu.Unlock()
		return call(op)
	}
}

// Accepts reports whether s is a scenario that the object may be given.
func (t *Target) Accepts(s Scenario) bool {
	if slices.ContainsFunc(s.Threads, func(script []history.Op) bool { return len(script) == 0 }) {
		return false
	}
	if t.size != nil && (!t.size.has(s.Size) || t.takesIDs() && !s.HasIDsBelow(s.Size)) {
		return false
	}
	inRange := true
	t.eachNumber(&s, func(d *domain, n int) int { inRange = inRange && d.has(n); return n })
	return inRange && (t.Valid == nil || t.Valid(s))
}

// eachNumber replaces the numbers that stand for the arguments of s, in order. It writes only what changes.
func (t *Target) eachNumber(s *Scenario, replace func(*domain, int) int) {
	for _, ops := range s.scripts() {
		for i := range *ops {
			t.eachNumberOf(&(*ops)[i], replace)
		}
	}
}

func (t *Target) eachNumberOf(op *history.Op, replace func(*domain, int) int) {
	slot := 0
	for _, p := range t.methods[op.Method].params {
		if p.domain != nil {
			if n := replace(p.domain, op.Args[slot]); n != op.Args[slot] {
				op.Args[slot] = n
			}
			slot++
		} else if p.columns != nil {
			replaceInList(op, p.columns, replace)
		}
	}
}

func replaceInList(op *history.Op, columns []*domain, replace func(*domain, int) int) {
	numbers := slices.Clone(op.List.Ints())
	for at, n := range numbers {
		numbers[at] = replace(columns[at%len(columns)], n)
	}
	if list := history.ListOf(numbers); list != op.List {
		op.List = list
	}
}

// Classifier is a condition whose breach may be of another kind than [failure.Consistency].
type Classifier interface {
	Kind(history.History) failure.Kind
}

func kindOf(condition history.Condition, h history.History) failure.Kind {
	if c, ok := condition.(Classifier); ok {
		return c.Kind(h)
	}
	return failure.Consistency
}

// Breach gives the kind of failure for a history that violates the condition.
func (t *Target) Breach(h history.History) failure.Kind { return kindOf(t.Condition, h) }

// MayWait judges a run that is stuck. It holds if all its pending calls are right to wait for ever.
func (t *Target) MayWait(h history.History) history.Verdict {
	switch {
	case t.overdue != nil:
		if _, overdue := t.overdue(t.Spec, h); !overdue {
			return history.Holds
		}
	case t.waits:
		return history.MayWait(t.Spec, h)
	}
	return history.Violated
}

// adviceOn gives the last sentence of a failure's message.
func (t *Target) adviceOn(f *failure.Failure, usual string) string {
	if t.advice == nil {
		return usual
	}
	return cmp.Or(t.advice(f), usual)
}

// rehearse makes a scenario's calls on the model. If the description is what panics, it does so again
// here, where it is not taken for the implementation.
func (t *Target) rehearse(s *Scenario) {
	if t.model == nil {
		return
	}
	state := t.Spec.Init(s.Size)
	for _, op := range s.All() {
		state, _, _ = t.Spec.Apply(state, op)
	}
}
