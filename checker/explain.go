package checker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Recorder records one run, for a trace.
type Recorder = trace.Recorder

// Detail is what a trace shows beyond the usual, for somebody who debugs one run.
type Detail struct {
	Prints   bool // what the code prints
	Unfolded bool // every turn of every loop
}

// ShowInTraces sets the detail of all traces that this process makes from now on.
func ShowInTraces(d Detail) { sched.ShowPrints, trace.Unfolded = d.Prints, d.Unfolded }

// Trace gives the latest run, which rec has watched, as it is to be shown.
func (r *Runner) Trace(rec *trace.Recorder) *failure.Trace {
	t := rec.Trace(r.Target.Spec, r.History(), r.Op)
	t.Object, t.Host = r.Target.Constructor(r.scenario.Size), r.Asked().String()
	return t
}

// Doing says who t is and what it is in the middle of, such as "thread 1's Lock(1)".
func (r *Runner) Doing(rec *trace.Recorder, t *sched.Thread) string {
	if !t.Call().Open {
		return rec.Name(t)
	}
	return rec.Name(t) + "'s " + r.Target.Spec.FormatOp(r.Op(t))
}

func (r *Runner) explainRace(finding *failure.Failure, rec *trace.Recorder, race *sched.Race) {
	describe := func(a sched.RaceAccess) (string, failure.Site) {
		access, verb := rec.BlameAccess(a), "reads"
		if a.Write {
			verb = "writes"
		}
		if a.Atomic {
			verb = "atomically " + verb
		}
		if access.Site.File == "" {
			return fmt.Sprintf("%s %s %s in the code that called yours", access.Who, verb, access.Variable), access.Site
		}
		return fmt.Sprintf("%s %s %s at %s", access.Who, verb, access.Variable, access.Site.Brief()), access.Site
	}
	first, firstSite := describe(race.First)
	second, secondSite := describe(race.Second)
	finding.Title, finding.Site = "data race", cmp.Or(secondSite, firstSite)
	finding.Message = failure.Sentence(first+" and "+second+", and nothing orders the two") +
		" The compiler and the processor may reorder or cache plain accesses, so even right logic can fail. "
	finding.Message += r.Target.adviceOn(finding, failure.RaceAdvice)
}

// ExplainFault describes the latest run, which rec has watched and a fault has ended.
func (r *Runner) ExplainFault(rec *trace.Recorder, finding *failure.Failure) {
	fault := r.Fault()
	t := r.Thread(fault.Thread)
	who := r.Doing(rec, t)
	if fault.Site.File != "" {
		who += " at " + fault.Site.Brief()
	}
	finding.Kind, finding.Site = fault.Kind, fault.Site
	switch fault.Kind {
	case failure.Race:
		r.explainRace(finding, rec, fault.Race)
	case failure.Memory:
		rec.ExplainMisuse(fault, finding)
	case failure.Panic:
		finding.Title = "panic"
		finding.Message = failure.Sentence(fmt.Sprintf("%s panics at %s: %s", r.Doing(rec, t), fault.Site.Brief(), fault.Message))
		rec.Fault(t, "panics", fault.Site)
	case failure.Consistency, failure.Result:
		finding.Title = "wrong behaviour"
		finding.Message = fmt.Sprintf("In %s: %s", who, fault.Message)
		rec.Fault(t, "must not happen", fault.Site)
	default:
		finding.Title = cmp.Or(fault.Title, "past a limit")
		if fault.Kind == failure.Rule {
			finding.Title = "breaks a rule"
		}
		finding.Message = fmt.Sprintf("In %s: %s", who, fault.Message)
		rec.Fault(t, "is stopped here", fault.Site)
	}
}

// ExplainDeadlock describes the latest run, which rec has watched and in which nobody can finish.
func (r *Runner) ExplainDeadlock(rec *trace.Recorder, finding *failure.Failure) {
	loops := r.explainStuck(rec, finding)
	finding.Kind, finding.Title = failure.Deadlock, "deadlock"
	if r.onlyGoroutinesLeft() {
		finding.Title = "goroutines never end"
		finding.Message += " All calls have returned, so nothing will stop them now. Tell every goroutine to end, and wake those that sleep."
		return
	}
	if loops {
		finding.Message += " Nothing is left that could end the loop, so no call can ever return."
	} else {
		finding.Message += " No thread is left that could end the wait, so no call can ever return."
	}
	var why string
	if overdue := r.Target.overdue; overdue != nil {
		why, _ = overdue(r.Target.Spec, r.History())
	}
	finding.Message = strings.TrimSpace(finding.Message + " " + r.Target.adviceOn(finding, why))
}

func (r *Runner) onlyGoroutinesLeft() bool {
	return r.Target.endsGoroutines && len(r.calls) == r.scenario.Calls() && !slices.ContainsFunc(r.calls, history.Call.Pending)
}

func blame(t *sched.Thread) int {
	if t.Role == sched.Goroutine {
		return 1
	}
	return 0
}

// explainStuck says where each thread is, and reports whether any goes round a loop.
func (r *Runner) explainStuck(rec *trace.Recorder, finding *failure.Failure) bool {
	var blocked, spinning []*sched.Thread
	for _, t := range r.Threads() {
		joining := t.Role == sched.Main && !t.Call().Open && (search.Worker(&r.Run, 0) != nil || r.onlyGoroutinesLeft())
		switch {
		case t.Done() || joining:
		case t.Enabled():
			spinning = append(spinning, t)
		default:
			blocked = append(blocked, t)
		}
	}
	// A call that waits for the object's own goroutines is seldom the cause.
	slices.SortStableFunc(blocked, func(a, b *sched.Thread) int { return cmp.Compare(blame(b), blame(a)) })
	var states []string
	loops := rec.Loops(spinning...)
	for _, t := range spinning {
		state := fmt.Sprintf("%s goes round the loop at %s", r.Doing(rec, t), loops[t])
		if futile := loops[t].Futile; futile != "" {
			state += ", since " + futile + " fails every time"
		}
		states = append(states, state)
		finding.Site = cmp.Or(finding.Site, loops[t].Site)
	}
	for _, t := range blocked {
		site := rec.Halted(t, "blocked for ever")
		states = append(states, fmt.Sprintf("%s is blocked at %s", r.Doing(rec, t), site.Brief()))
		finding.Site = cmp.Or(finding.Site, site)
	}
	const maxStates = 5
	if len(states) > maxStates {
		states = append(states[:maxStates-2], fmt.Sprint(len(states)-maxStates+2, " more threads are stuck"))
	}
	finding.Message = failure.Sentence(strings.Join(states, ", and "))
	return len(spinning) > 0
}
