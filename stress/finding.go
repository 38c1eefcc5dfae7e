package stress

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

func (s *session) token(scenario checker.Scenario) string {
	var run checker.Encoder
	run.Scenario(s.subject.Spec, scenario)
	return job.Token{Exercise: s.exercise, Check: exercise.Stress, Run: run}.String()
}

// raceFinding has no details: the detector prints them, and the parent reads them from there.
func raceFinding() *report.Finding {
	return &report.Finding{Kind: report.KindRace, Title: "data race", Message: "Go's race detector found a data race."}
}

// crash is a panic.
type crash struct {
	value string
	site  report.Site
	stack []byte
	start int // of the call that panicked; 0 in the constructor
}

// newCrash must be called while the stack of the panic is still there.
func newCrash(value any) *crash {
	c := &crash{value: fmt.Sprint(value), site: sched.Here()}
	if c.site.File == "" {
		c.stack = debug.Stack()
	}
	return c
}

func (c *crash) finding(subject *checker.Subject, h history.History) (*report.Finding, error) {
	if c.site.File == "" {
		return nil, fmt.Errorf("the stress check panicked outside the submission: %s\n%s", c.value, c.stack)
	}
	finding := &report.Finding{Kind: report.KindPanic, Title: "panic", Site: c.site, Message: "New panicked: " + c.value}
	if at := slices.IndexFunc(h.Calls, func(call history.Call) bool { return call.Start == c.start }); at >= 0 {
		finding.Message = subject.Spec.FormatOp(h.Calls[at].Op) + " panicked: " + c.value
		finding.Trace = trace(subject, h, []int{at})
		finding.Trace.Events = append(finding.Trace.Events, report.Event{
			Kind: report.EventNote, Thread: slices.Index(threads(h), h.Calls[at].Thread),
			Text: "panics", Site: c.site, Blamed: true,
		})
	}
	return finding, nil
}

func breachFinding(subject *checker.Subject, h history.History) *report.Finding {
	short := shorten(subject, h)
	explanation := subject.Condition.Explain(short)
	if len(short.Calls) < len(h.Calls) {
		explanation.Message += " Calls that play no part in this are left out."
	}
	return &report.Finding{
		Kind: subject.BreachIn(short), Title: explanation.Title, Message: explanation.Message,
		Trace: trace(subject, short, explanation.Blamed),
	}
}

// shorten leaves out what came after the fault, and calls that only looked. A real run cannot be
// shrunk by running it again, so every update before the fault has to stay.
func shorten(subject *checker.Subject, h history.History) history.History {
	drop := func(unwanted func(history.Call) bool) {
		shorter := history.History{Size: h.Size, Calls: slices.DeleteFunc(slices.Clone(h.Calls), unwanted)}
		if len(shorter.Calls) < len(h.Calls) && subject.Condition.Judge(shorter) == history.Violated {
			h = shorter
		}
	}
	fault := h.Calls[subject.Condition.Explain(h).Blamed[0]].End
	if past, _ := h.Until(fault); subject.Condition.Judge(past) == history.Violated {
		h = past
	}
	if readOnly := subject.Spec.ReadOnly; readOnly != nil {
		for _, c := range h.Calls {
			if !c.Pending() && readOnly(c.Op, c.Result) {
				drop(func(other history.Call) bool { return other.Start == c.Start })
			}
		}
	}
	return h
}

// threads lists the ids of the callers in ascending order.
func threads(h history.History) []int {
	var ids []int
	for _, c := range h.Calls {
		ids = append(ids, c.Thread)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// trace lays out the starts and ends of calls. Real runs have no record of the steps in between.
func trace(subject *checker.Subject, h history.History, blamed []int) *report.Trace {
	t, ids := &report.Trace{Object: "New()"}, threads(h)
	if subject.Sized {
		t.Object = fmt.Sprintf("New(%d)", h.Size)
	}
	for _, id := range ids {
		t.Threads = append(t.Threads, fmt.Sprint("thread ", id))
	}
	type stamped struct {
		report.Event
		time int
	}
	var events []stamped
	for i, c := range h.Calls {
		event := report.Event{Thread: slices.Index(ids, c.Thread), Blamed: slices.Contains(blamed, i)}
		event.Kind, event.Text = report.EventCall, subject.Spec.FormatOp(c.Op)
		events = append(events, stamped{event, c.Start})
		if !c.Pending() {
			event.Kind, event.Text = report.EventReturn, subject.Spec.FormatResult(c.Method, c.Result)
			events = append(events, stamped{event, c.End})
		}
	}
	slices.SortFunc(events, func(a, b stamped) int { return cmp.Compare(a.time, b.time) })
	for _, e := range events {
		t.Events = append(t.Events, e.Event)
	}
	return t
}

func hangReason(spec *history.Spec, h history.History) string {
	var stuck []string
	for _, c := range h.Calls {
		if c.Pending() {
			stuck = append(stuck, spec.FormatOp(c.Op))
		}
	}
	return cmp.Or(strings.Join(stuck, " and "), "a run") + " did not end in time; that may be a deadlock, or only a busy machine"
}
