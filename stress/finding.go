package stress

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

func (s *session) token(scenario checker.Scenario) string {
	var run checker.Encoder
	run.Scenario(s.target, scenario)
	return failure.Token(run)
}

// raceFinding has no details: the detector prints them, and the parent reads them from there.
func raceFinding() *failure.Failure {
	return &failure.Failure{Kind: failure.Race, Title: "data race", Message: "Go's race detector found a data race."}
}

// crash is a panic.
type crash struct {
	value string
	site  failure.Site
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

func (c *crash) finding(target *checker.Target, h history.History) (*failure.Failure, error) {
	if c.site.File == "" {
		return nil, fmt.Errorf("the stress check panicked outside the submission: %s\n%s", c.value, c.stack)
	}
	finding := &failure.Failure{Kind: failure.Panic, Title: "panic", Site: c.site, Message: "New panicked: " + c.value}
	if at := slices.IndexFunc(h.Calls, func(call history.Call) bool { return call.Start == c.start }); at >= 0 {
		finding.Message = target.Spec.FormatOp(h.Calls[at].Op) + " panicked: " + c.value
		finding.Trace = trace(target, h, []int{at})
		finding.Trace.Events = append(finding.Trace.Events, failure.Event{
			Kind: failure.EventNote, Thread: slices.Index(threads(h), h.Calls[at].Thread),
			Text: "panics", Site: c.site, Blamed: true,
		})
	}
	return finding, nil
}

func breachFinding(target *checker.Target, h history.History) *failure.Failure {
	plain := &failure.Failure{Kind: target.Breach(h), Message: "No right " + target.Spec.Name + " could have given the results of one run."}
	return checker.OrElse(plain, func() *failure.Failure { return explainBreach(target, h) })
}

func explainBreach(target *checker.Target, h history.History) *failure.Failure {
	short := shorten(target, h)
	explanation := target.Condition.Explain(short)
	if len(short.Calls) < len(h.Calls) {
		explanation.Message += " Calls that play no part in this are left out."
	}
	return &failure.Failure{
		Kind: target.Breach(short), Title: explanation.Title, Message: explanation.Message,
		Trace: trace(target, short, explanation.Blamed),
	}
}

// shorten leaves out what came after the fault, and calls that only looked. A real run cannot be
// shrunk by running it again, so every update before the fault has to stay.
func shorten(target *checker.Target, h history.History) history.History {
	drop := func(unwanted func(history.Call) bool) {
		shorter := history.History{Size: h.Size, Calls: slices.DeleteFunc(slices.Clone(h.Calls), unwanted)}
		if len(shorter.Calls) < len(h.Calls) && target.Condition.Judge(shorter) == history.Violated {
			h = shorter
		}
	}
	fault := h.Calls[target.Condition.Explain(h).Blamed[0]].End
	if past, _ := h.Until(fault); target.Condition.Judge(past) == history.Violated {
		h = past
	}
	if readOnly := target.Spec.ReadOnly; readOnly != nil {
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
func trace(target *checker.Target, h history.History, blamed []int) *failure.Trace {
	t, ids := &failure.Trace{Object: target.Constructor(h.Size)}, threads(h)
	for _, id := range ids {
		t.Threads = append(t.Threads, fmt.Sprint("thread ", id))
	}
	type stamped struct {
		failure.Event
		time int
	}
	var events []stamped
	for i, c := range h.Calls {
		event := failure.Event{Thread: slices.Index(ids, c.Thread), Blamed: slices.Contains(blamed, i)}
		event.Kind, event.Text = failure.EventCall, target.Spec.FormatOp(c.Op)
		events = append(events, stamped{event, c.Start})
		if !c.Pending() {
			event.Kind, event.Text = failure.EventReturn, target.Spec.FormatResult(c.Method, c.Result)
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
