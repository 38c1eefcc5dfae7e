package checker

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/trace"
	"lockstep/internal/report"
)

// explain runs a failing plan once more, with a recorder, and puts the failure into words.
func (j *judge) explain(plan Plan, kind report.Kind) *report.Finding {
	patience := FullPatience
	if kind == report.KindDeadlock || kind == report.KindLimit {
		patience = j.patience // it is proven already, and a few turns show the loop
	} else if j.try(&plan, j.replaying(&plan), j.patience).kind == kind {
		patience = j.patience // threads that are left waiting need not be recorded for long
	}
	var rec trace.Recorder
	outcome := j.Play(&plan.Scenario, rec.Watch(j.options(&plan, j.replaying(&plan), patience)))

	finding := &report.Finding{Kind: kind}
	switch {
	case outcome == sched.Faulted:
		j.ExplainFault(&rec, finding)
	case kind == report.KindDeadlock:
		j.ExplainDeadlock(&rec, finding)
	case kind == report.KindLimit:
		j.explainStuck(&rec, finding)
		finding.Title = "too many steps"
		finding.Message += fmt.Sprintf(" Too few runs finish: a call may take at most %d steps.", FullPatience.Steps)
	default:
		why := j.Subject.Condition.Explain(j.History())
		finding.Title, finding.Message, finding.Site = why.Title, why.Message, rec.BlameCalls(j.History(), why.Blamed)
		finding.Site = cmp.Or(rec.BlameNote(why.Notes), finding.Site)
		if why.Final {
			rec.EndAtBlame()
		}
		if kind == report.KindResult {
			finding.Title = "wrong result with one thread"
		}
	}
	finding.Trace = j.Trace(&rec)
	return finding
}

// Trace gives the latest run, which rec has watched, as it is to be shown.
func (r *Runner) Trace(rec *trace.Recorder) *report.Trace {
	t := rec.Trace(r.Subject.Spec, r.History(), r.Op)
	t.Object = "New()"
	if r.Subject.Sized {
		t.Object = fmt.Sprintf("New(%d)", r.scenario.Size)
	}
	return t
}

// Doing says who t is and what it is in the middle of, such as "thread 1's Lock(1)".
func (r *Runner) Doing(rec *trace.Recorder, t *sched.Thread) string {
	if !t.Call().Open {
		return rec.Name(t)
	}
	return rec.Name(t) + "'s " + r.Subject.Spec.FormatOp(r.Op(t))
}

// At prints a site briefly, for a message.
func At(site report.Site) string {
	if site.File == "" {
		return "an unknown line"
	}
	return fmt.Sprintf("%s:%d", path.Base(site.File), site.Line)
}

// Sentence gives text a capital and a full stop.
func Sentence(text string) string {
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}

func (r *Runner) explainRace(finding *report.Finding, rec *trace.Recorder, race *sched.Race) {
	advice := "Make every access to this variable atomic, or hold one and the same lock for all of them."
	describe := func(a sched.RaceAccess) (string, report.Site) {
		access, verb := rec.BlameAccess(a), "reads"
		name, _, _ := strings.Cut(access.Variable, "#")
		advice = cmp.Or(r.Subject.RaceAdvice[name], advice)
		if a.Write {
			verb = "writes"
		}
		if a.Atomic {
			verb = "atomically " + verb
		}
		if access.Site.File == "" {
			return fmt.Sprintf("%s %s %s in the code that called yours", access.Who, verb, access.Variable), access.Site
		}
		return fmt.Sprintf("%s %s %s at %s", access.Who, verb, access.Variable, At(access.Site)), access.Site
	}
	first, firstSite := describe(race.First)
	second, secondSite := describe(race.Second)
	finding.Title, finding.Site = "data race", cmp.Or(secondSite, firstSite)
	finding.Message = Sentence(first+" and "+second+", and nothing orders the two") +
		" The compiler and the processor may reorder or cache plain accesses, so even right logic can fail. " + advice
}

// ExplainFault describes the latest run, which rec has watched and a fault has ended.
func (r *Runner) ExplainFault(rec *trace.Recorder, finding *report.Finding) {
	fault := r.Fault()
	t := r.Thread(fault.Thread)
	who := r.Doing(rec, t)
	finding.Kind, finding.Site = fault.Kind, fault.Site
	switch fault.Kind {
	case report.KindRace:
		r.explainRace(finding, rec, fault.Race)
	case report.KindPanic:
		finding.Title = "panic"
		finding.Message = Sentence(fmt.Sprintf("%s panics at %s: %s", who, At(fault.Site), fault.Message))
		rec.Fault(t, "panics", fault.Site)
	case report.KindConsistency, report.KindResult:
		finding.Title = "wrong behaviour"
		finding.Message = fmt.Sprintf("In %s at %s: %s", who, At(fault.Site), fault.Message)
		rec.Fault(t, "must not happen", fault.Site)
	default:
		finding.Title = "past a limit"
		if fault.Kind == report.KindRule {
			finding.Title = "breaks a rule"
		}
		finding.Message = fmt.Sprintf("In %s at %s: %s", who, At(fault.Site), fault.Message)
		rec.Fault(t, "is stopped here", fault.Site)
	}
}

// ExplainDeadlock describes the latest run, which rec has watched and in which nobody can finish.
func (r *Runner) ExplainDeadlock(rec *trace.Recorder, finding *report.Finding) {
	r.explainStuck(rec, finding)
	finding.Kind, finding.Title = report.KindDeadlock, "deadlock"
	if r.onlyGoroutinesLeft() {
		finding.Title = "goroutines never end"
		finding.Message += " All calls have returned, so nothing will stop them now. Tell every goroutine to end, and wake those that sleep."
		return
	}
	finding.Message += " No thread is left that could end the wait, so no call can ever return."
	if overdue := r.Subject.Overdue; overdue != nil {
		finding.Message = strings.TrimSpace(finding.Message + " " + overdue(r.History()))
	}
}

func (r *Runner) onlyGoroutinesLeft() bool {
	return r.Subject.EndsGoroutines && len(r.calls) == r.scenario.Calls() && !slices.ContainsFunc(r.calls, history.Call.Pending)
}

func blame(t *sched.Thread) int {
	if t.Role == sched.Goroutine {
		return 1
	}
	return 0
}

func (r *Runner) explainStuck(rec *trace.Recorder, finding *report.Finding) {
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
	// A call that waits for the solution's goroutines is seldom the cause.
	slices.SortStableFunc(blocked, func(a, b *sched.Thread) int { return cmp.Compare(blame(b), blame(a)) })
	var states []string
	loops := rec.Loops(spinning...)
	for _, t := range spinning {
		states = append(states, fmt.Sprintf("%s goes round the loop at %s", r.Doing(rec, t), loops[t]))
		finding.Site = cmp.Or(finding.Site, loops[t].Site)
	}
	for _, t := range blocked {
		site := rec.Halted(t, "blocked for ever")
		states = append(states, fmt.Sprintf("%s is blocked at %s", r.Doing(rec, t), At(site)))
		finding.Site = cmp.Or(finding.Site, site)
	}
	const maxStates = 5
	finding.Message = Sentence(strings.Join(states[:min(len(states), maxStates)], ", and "))
}
