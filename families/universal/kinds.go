package universal

import (
	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// kinds are the sequential objects that a construction is tried on. A scenario keeps to one.
var kinds = []*history.Spec{spec.Counter, spec.Queue, spec.Stack, spec.Set, spec.Register}

// method is a method of one of the kinds.
type method struct {
	kind *history.Spec
	own  history.Method // its number there
}

// anyKind has the methods of all kinds, in the order of methods. Its state is empty until the
// first call, which shows what kind of object it is.
var anyKind, methods = combine()

func combine() (*history.Spec, []method) {
	all := &history.Spec{Name: "object"}
	var methods []method
	for _, kind := range kinds {
		for own, signature := range kind.Methods {
			signature.TakesID = false // a sequential object knows nothing of threads
			all.Methods, methods = append(all.Methods, signature), append(methods, method{kind, history.Method(own)})
		}
	}
	all.Apply = func(s history.State, op history.Op) (history.State, history.Result, bool) {
		m := methods[op.Method]
		if len(s) == 0 && m.kind.Init != nil {
			s = m.kind.Init(0)
		}
		op.Method = m.own
		return m.kind.Apply(s, op)
	}
	return all, methods
}

// condition is linearizability, as the history's own kind of object judges and explains it.
type condition struct {
	byKind map[*history.Spec]history.Condition
	calls  []history.Call
}

func newCondition() *condition {
	c := &condition{byKind: map[*history.Spec]history.Condition{}}
	for _, kind := range kinds {
		named := *kind
		named.Methods = nil
		for i, m := range methods {
			if m.kind == kind {
				named.Methods = append(named.Methods, anyKind.Methods[i])
			}
		}
		c.byKind[kind] = history.Linearizable(&named)
	}
	return c
}

// narrow puts h into the terms of its kind. The result is valid until the next call.
func (c *condition) narrow(h history.History) (history.Condition, history.History) {
	kind := kinds[0]
	c.calls = append(c.calls[:0], h.Calls...)
	for i := range c.calls {
		m := methods[c.calls[i].Method]
		kind, c.calls[i].Method = m.kind, m.own
	}
	return c.byKind[kind], history.History{Calls: c.calls}
}

func (c *condition) Judge(h history.History) history.Verdict {
	own, h := c.narrow(h)
	return own.Judge(h)
}

func (c *condition) Explain(h history.History) history.Explanation {
	own, h := c.narrow(h)
	return own.Explain(h)
}
