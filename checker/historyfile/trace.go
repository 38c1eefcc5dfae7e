package historyfile

import (
	"cmp"
	"slices"

	"lockstep/checker/failure"
)

// Trace draws the history with a column for each thread and the number of each line, and marks some calls.
func (t *Transcript) Trace(marked []Row) *failure.Trace {
	trace := &failure.Trace{Threads: []string{}, Events: []failure.Event{}, Calls: len(t.calls)}
	for i, c := range t.calls {
		thread, s := "thread "+t.row(i).Thread, t.objects[c.object].spec
		if !slices.Contains(trace.Threads, thread) {
			trace.Threads = append(trace.Threads, thread)
		}
		e := failure.Event{Kind: failure.EventCall, Thread: slices.Index(trace.Threads, thread), Number: c.Start, Text: t.words.spell(s.FormatOp(c.Op))}
		if !c.Pending() {
			trace.Events = append(trace.Events, e)
			e.Kind, e.Number, e.Text = failure.EventReturn, c.End, t.words.spell(s.FormatResult(c.Method, c.Result))
		}
		e.Blamed = slices.ContainsFunc(marked, func(r Row) bool { return r.Start == c.Start })
		trace.Events = append(trace.Events, e)
	}
	slices.SortFunc(trace.Events, func(a, b failure.Event) int { return cmp.Compare(a.Number, b.Number) })
	return trace
}
