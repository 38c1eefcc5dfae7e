package checker

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"lockstep/checker/history"
	"lockstep/checker/internal/flat"
)

// Waits is for a model to embed if some of its calls block.
type Waits struct{}

type mustWait struct{}

// WaitUntil says that the call cannot take effect unless ready holds. The rest of it is then not run.
func (Waits) WaitUntil(ready bool) {
	if !ready {
		panic(mustWait{})
	}
}

// Chooses is for a model to embed if more than one result can be right.
type Chooses struct {
	path *path `flat:"-"`
}

// Choose gives a number below n, each of which is right. Different choices must lead to different
// results. Let 0 be the likeliest.
func (c *Chooses) Choose(n int) int {
	p := c.path
	if p == nil {
		return 0
	}
	if p.depth++; p.depth > len(p.forks) {
		p.forks = append(p.forks, fork{ways: n})
	}
	return p.forks[p.depth-1].taken
}

func (c *Chooses) follow(p *path) { c.path = p }

// path is the choices of one call.
type path struct {
	forks []fork
	depth int
}

type fork struct{ taken, ways int }

// advance moves on to the next way through the call, and reports whether there is one.
func (p *path) advance() bool {
	for p.depth = 0; len(p.forks) > 0; p.forks = p.forks[:len(p.forks)-1] {
		last := &p.forks[len(p.forks)-1]
		if last.taken++; last.taken < last.ways {
			return true
		}
	}
	return false
}

// machine runs a model for the history checker, whose states are flattened models. A state's first
// number says which contexts are cancelled.
type machine struct {
	newModel func(size int) unsafe.Pointer
	codec    flat.Codec
	model    unsafe.Pointer // the one that states are loaded into
	subject  subject        // the same
	calls    []caller
	contexts contexts
	path     path
	waits    bool

	size  int
	start history.State // for that size
}

// specify makes the model the target's specification.
func (o Object[T]) specify(t *Target) error {
	spec := t.Spec
	switch {
	case len(o.Ops) == 0:
		return errors.New("it has no Ops")
	case t.takesIDs() && t.size == nil && o.Scenarios.Generate == nil:
		return errors.New("a method takes the Caller, so Size must give the numbers of threads, as in checker.AtLeast(1)")
	case o.Model == nil && o.Condition == nil:
		return errors.New("it needs a Model or a Condition")
	case o.Model == nil:
		spec.Apply = func(s history.State, _ history.Op) (history.State, history.Result, bool) {
			return s, history.Result{}, true
		}
		return nil
	}
	model := o.Model(t.leastSize())
	pointer := reflect.ValueOf(model)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("its Model gives a %T, and must give a pointer", model)
	}
	codec, err := flat.Reusing(pointer.Type().Elem())
	if err != nil {
		return fmt.Errorf("its model cannot be copied: %w", err)
	}
	m := &machine{codec: codec, model: pointer.UnsafePointer(), subject: subjectOf(model), calls: t.calls}
	m.newModel = func(size int) unsafe.Pointer { return reflect.ValueOf(o.Model(size)).UnsafePointer() }
	_, m.waits = any(model).(interface{ WaitUntil(bool) })
	t.machine, t.waits, t.model = m, m.waits, func(size int) Instance { return on(t.methods, subjectOf(o.Model(size))) }

	spec.Init, spec.Apply, spec.Player = m.init, m.apply, m
	if chooser, ok := any(model).(interface{ follow(*path) }); ok {
		chooser.follow(&m.path)
		spec.Accept, spec.Choices = m.accept, m.choices
	}
	if describer, ok := any(model).(interface{ Describe() string }); ok {
		spec.Describe = func(s history.State) string { m.load(s); return describer.Describe() }
	}
	return nil
}

func (m *machine) init(size int) history.State { return m.codec.Put([]int{0}, m.newModel(size)) }

func (m *machine) load(s history.State) {
	m.contexts.cancelled = s[0]
	m.codec.Get(s[1:], m.model)
}

func (m *machine) save(s history.State) history.State {
	return m.codec.Put(append(s[:0], m.contexts.cancelled), m.model)
}

func (m *machine) try(op *history.Op) (result history.Result, ready bool) {
	if m.waits {
		defer func() {
			if value := recover(); value != nil && value != (mustWait{}) {
				panic(value)
			}
		}()
	}
	return m.calls[op.Method](m.subject, op, &m.contexts), true
}

// find makes a call in each way that it can go, until one has a result that is wanted.
func (m *machine) find(s history.State, op history.Op, wanted func(history.Result) bool) (history.Result, bool) {
	m.path = path{forks: m.path.forks[:0]}
	for more := true; more; more = m.path.advance() {
		m.load(s)
		if result, ready := m.try(&op); ready && wanted(result) {
			return result, true
		}
	}
	return history.Result{}, false
}

func (m *machine) apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	result, ready := m.find(s, op, func(history.Result) bool { return true })
	if ready {
		s = m.save(s)
	}
	return s, result, ready
}

func (m *machine) accept(s history.State, op history.Op, got history.Result) (history.State, bool) {
	_, ok := m.find(s, op, got.Equal)
	if ok {
		s = m.save(s)
	}
	return s, ok
}

func (m *machine) choices(s history.State, op history.Op) (results []history.Result) {
	m.find(s, op, func(result history.Result) bool {
		if !slices.Contains(results, result) {
			results = append(results, result)
		}
		return false
	})
	return results
}

// Reset implements [history.Player].
func (m *machine) Reset(size int) {
	if m.start == nil || size != m.size {
		m.size, m.start = size, m.init(size)
	}
	m.load(m.start)
}

// State implements [history.Player].
func (m *machine) State() history.State { return m.save(nil) }

// after gives the state that some calls leave a new object in, or nil if one of them has to wait.
func (m *machine) after(size int, ops ...[]history.Op) history.State {
	m.Reset(size)
	for _, op := range slices.Concat(ops...) {
		m.path = path{forks: m.path.forks[:0]}
		if _, ready := m.try(&op); !ready {
			return nil
		}
	}
	return m.State()
}

// Play implements [history.Player]. It tries only the first of several choices.
func (m *machine) Play(c *history.Call) bool {
	if len(m.path.forks) > 0 {
		m.path.forks, m.path.depth = m.path.forks[:0], 0
	}
	if !m.waits {
		return m.calls[c.Method](m.subject, &c.Op, &m.contexts) == c.Result
	}
	result, ready := m.try(&c.Op)
	return ready && result == c.Result
}
