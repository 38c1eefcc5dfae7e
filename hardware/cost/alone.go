package cost

import (
	"cmp"
	"fmt"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// meter measures one call at a time, of a thread that runs alone.
type meter interface {
	watcher
	// read gives the call that has just ended as a fraction, and starts afresh.
	read() reading
}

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

// readings adds a meter's readings up by outcome.
type readings struct {
	blind
	lab   *lab
	meter meter
	sums  map[outcome]*reading
	order []outcome
}

func (r *readings) returned(_ *sched.Thread, op history.Op, result history.Result) {
	call, o := r.meter.read(), outcome{op.Method, result.OK}
	if !r.lab.countsCall(op.Method) {
		return
	}
	if r.sums[o] == nil {
		r.order = append(r.order, o)
	}
	entry(r.sums, o).add(call)
}

const (
	aloneRounds = 300
	setupPerKey = 400 // far more work than adding a key to a skip list takes
)

// alone runs a workload on one core, among so many keys, and meters each call.
func (t *trial) alone(w workload.Workload, keys int, newMeter func(*lab) meter) (*readings, error) {
	if w.WithKeys == nil {
		return nil, fmt.Errorf("the workload %s has no keys", w.Name)
	}
	l := t.newLab(model.Config{})
	l.setupBudget += setupPerKey * keys
	r := watch(l, &readings{lab: l, meter: watch(l, newMeter(l)), sums: map[outcome]*reading{}})
	_, err := l.apply(load{Workload: w.WithKeys(keys), cores: 1, rounds: aloneRounds, budget: runBudget})
	return r, err
}

// worst finds the outcome with the highest score.
func (r *readings) worst(score func(outcome) float64) (worst outcome, highest float64) {
	for _, o := range r.order {
		if s := score(o); s > highest {
			worst, highest = o, s
		}
	}
	return worst, highest
}
