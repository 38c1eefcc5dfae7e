package cost

import (
	"cmp"
	"fmt"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// meter measures one call at a time, of a thread that runs alone. A read gives the call that has just
// ended as a fraction, and starts afresh.
type meter func(*lab) (read func() reading)

// reading is a count for some calls, what it is to be divided by, and a line that adds to it.
type reading struct {
	count, per int
	site       failure.Site
}

func (r *reading) mean() float64 { return ratio(r.count, r.per) }

func (r *reading) add(other reading) {
	r.count, r.per, r.site = r.count+other.count, r.per+other.per, cmp.Or(other.site, r.site)
}

// outcome is a kind of call. Each kind is judged on its own, so that cheap lookups cannot hide
// dear updates.
type outcome struct {
	method history.Method
	ok     bool
}

func (t *trial) describe(o outcome) string {
	if t.Target.Spec.Methods[o.method].Returns != history.Bool {
		return t.methodName(o.method)
	}
	return fmt.Sprintf("%s that returns %t", t.methodName(o.method), o.ok)
}

const (
	aloneRounds = 300
	setupPerKey = 400 // far more work than adding a key to a skip list takes
)

// alone runs a workload on one core, among so many keys.
func (l *lab) alone(w workload.Workload, keys int) {
	if w.WithKeys == nil {
		refuse("the workload %s has no keys", w.Name)
	}
	l.setupBudget += setupPerKey * keys
	l.apply(load{Workload: w.WithKeys(keys), cores: 1, rounds: aloneRounds, budget: runBudget})
}

// dearestAlone meters each call of such a run, and finds the outcome with the highest mean.
func (t *trial) dearestAlone(w workload.Workload, keys int, m meter) (dearest outcome, sum reading) {
	l := t.newLab(model.Config{})
	read, sums := m(l), map[outcome]*reading{}
	var order []outcome
	l.returned.On(func(r response) {
		call, o := read(), outcome{r.op.Method, r.result.OK}
		if !l.countsCall(o.method) {
			return
		}
		if sums[o] == nil {
			order, sums[o] = append(order, o), &reading{}
		}
		sums[o].add(call)
	})
	l.alone(w, keys)
	for _, o := range order {
		if sums[o].mean() > sum.mean() {
			dearest, sum = o, *sums[o]
		}
	}
	return dearest, sum
}
