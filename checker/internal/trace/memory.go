package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Missed implements [sched.StaleTracer].
func (tr tracer) Missed(t *sched.Thread, store int) {
	step := tr.rec.state(t).step
	if step == nil {
		return
	}
	// A store that was muted has the mark of some other row.
	if step.stale = true; store >= 0 && tr.rec.marked[store].addr == step.addr {
		step.missed = tr.rec.marked[store]
	}
}

// weighStale marks each step that has missed a store, and that store. The latest are the likeliest causes.
func (rec *Recorder) weighStale() {
	const mostCauses = 6
	found := 0
	for _, r := range slices.Backward(rec.rows) {
		if !r.stale {
			continue
		}
		weight, what := failure.Evidence, "a later store"
		if found++; found <= mostCauses {
			weight = failure.Cause
		}
		if store := r.missed; store != nil {
			what = rec.who(store.thread, store.call) + "'s " + strings.TrimPrefix(store.Text, store.subject+".")
			what, _, _ = strings.Cut(what, " → ")
			store.remark = cmp.Or(store.remark, rec.who(r.thread, r.call)+" will miss this store")
			store.raise(weight)
		}
		if r.raise(weight); r.stores {
			r.remark = "takes effect before " + what
		} else {
			r.remark = "stale: misses " + what
		}
	}
}

// ExplainMisuse marks the rows of a fault of the kind [failure.Memory], and puts them into the finding.
func (rec *Recorder) ExplainMisuse(fault sched.Fault, finding *failure.Failure) {
	var acts []string
	node := rec.heap.Name(fault.Misuse.Node)
	for _, act := range fault.Misuse.Acts {
		r := rec.marked[act.Mark]
		rec.BlameAccess(sched.RaceAccess{Number: act.Mark})
		if r.Text == r.subject { // the step was stopped before it could describe itself
			r.Text = act.Verb + " " + r.subject
		}
		where := "at " + r.Brief()
		if r.File == "" {
			where = "in the code that called yours"
		}
		acts = append(acts, fmt.Sprintf("%s %s %s %s", rec.who(r.thread, r.call), act.Verb, cmp.Or(r.subject, node), where))
		finding.Site = cmp.Or(r.Site, finding.Site)
	}
	finding.Title, finding.Message = fault.Title, failure.Sentence(strings.Join(acts, ", and then "))+" "+fault.Message
}
