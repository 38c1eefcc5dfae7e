package trace

import (
	"cmp"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// Trace gives the run as it is to be shown. The history is the run's own, and current gives the
// call that a thread was in when the run ended.
func (rec *Recorder) Trace(spec *history.Spec, h history.History, current func(*sched.Thread) history.Op) *failure.Trace {
	if !rec.Verbatim {
		rec.weigh()
	}
	rows := rec.worthShowing()
	oneBase(rows)
	byStart := map[int]*history.Call{}
	for i := range h.Calls {
		byStart[h.Calls[i].Start] = &h.Calls[i]
	}

	trace := &failure.Trace{Threads: rec.columns(rows), Events: []failure.Event{}, Calls: countOf(failure.EventCall, rec.rows)}
	if rec.Longest != nil {
		trace.Order = &rec.Longest.LegalOrder
	}
	views := map[int]*view{} // by event
	for _, r := range rows {
		event := r.Event
		if views[len(trace.Events)] = r.view; r.Kind == failure.EventCall || r.Kind == failure.EventReturn {
			event.Impossible, event.Place = r.call.named && r.call.blamed, rec.placeInOrder(r.call)
		}
		event.Thread = slices.Index(trace.Threads, rec.who(r.thread, r.call))
		switch {
		case r.Kind == failure.EventCall && r.call.start == unstarted:
			event.Text = spec.FormatOp(current(r.thread))
		case r.Kind == failure.EventCall:
			event.Text = spec.FormatOp(byStart[r.call.start].Op)
		case r.Kind == failure.EventReturn:
			c := byStart[r.call.start]
			event.Text = spec.FormatResult(c.Method, c.Result)
		case r.Kind == failure.EventPrint:
			event.Text = rec.named(event.Text)
		case event.Text == "":
			event.Text = "loops without touching shared memory"
		}
		trace.Events = append(trace.Events, event)
		if r.remark != "" {
			trace.Events = append(trace.Events, failure.Event{Kind: failure.EventNote, Thread: event.Thread, Text: r.remark, Weight: r.Weight})
		}
	}
	trace.Legend = failure.LegendOf(trace.Events, rec.heap.Legend(rec.changedVariables()))
	rec.illustrate(trace, views)
	return trace
}

// placeInOrder gives a call's place in the longest legal order, or 0.
func (rec *Recorder) placeInOrder(c *call) int {
	if rec.Longest == nil || !slices.Contains(rec.Longest.Starts, c.start) {
		return 0
	}
	return rec.Longest.Skipped + slices.Index(rec.Longest.Starts, c.start) + 1
}

// columns puts the callers first, in order. Threads with titles come in the order of their start.
func (rec *Recorder) columns(rows []*row) []string {
	var titles []string
	for _, r := range rows {
		if title := rec.who(r.thread, r.call); !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	rank := func(title string) int {
		if rec.Title != nil {
			return int(rows[slices.IndexFunc(rows, func(r *row) bool { return rec.who(r.thread, r.call) == title })].thread.ID)
		}
		if strings.HasPrefix(title, "thread ") {
			return 0
		}
		return 1
	}
	slices.SortFunc(titles, func(a, b string) int { return cmp.Or(rank(a)-rank(b), len(a)-len(b), cmp.Compare(a, b)) })
	return titles
}

// detail is how much is shown of the calls that run undisturbed and are not blamed.
type detail int

const (
	allSteps detail = iota
	changesOnly
	callsOnly
)

// worthShowing gives as much detail as fits on a screen. A call that is blamed, or that others cut
// into, always shows all its steps, and the set-up only those that bear on the failure. A goroutine of
// the solution's makes no calls; it loses first its plain reads, and then its earlier locking.
func (rec *Recorder) worthShowing() []*row {
	screenful := map[detail]int{allSteps: 22, changesOnly: 44}
	shared, interrupted := rec.sharedVariables(), rec.interruptedCalls()
	latest, stale := rec.latestSteps(), rec.rereads()
	for level := allSteps; ; level++ {
		rows := slices.DeleteFunc(slices.Clone(rec.rows), func(r *row) bool {
			switch {
			case r.Blamed || r.Kind != failure.EventStep:
				return false
			case r.Text == "" || r.plain && !shared[r.addr] || stale[r] && !Unfolded:
				return true
			case r.Weight >= failure.Evidence || Unfolded && r.call != nil:
				return false
			case r.thread.Role == sched.Goroutine:
				return level > allSteps && r.plain && !r.writes || level == callsOnly && r.locking && !latest[r]
			case r.call == nil:
				return r.thread.Role == sched.Main
			case r.call.blamed || interrupted[r.call]:
				return false
			default:
				return r.thread.Role == sched.Main || level == callsOnly || level == changesOnly && (!r.writes || r.locking)
			}
		})
		if Unfolded {
			return elide(rec.withPrints(rows), maxUnfoldedRows)
		}
		if level == callsOnly || rec.Verbatim || len(fold(rows)) <= screenful[level] {
			return elide(thin(fold(rec.withPrints(rows))), maxRows)
		}
	}
}

// rereads finds the plain reads that tell a call what it knows already.
func (rec *Recorder) rereads() map[*row]bool {
	type reading struct {
		call *call
		addr unsafe.Pointer
	}
	stale, known := map[*row]bool{}, map[reading]string{}
	for _, r := range rec.rows {
		if key := (reading{r.call, r.addr}); r.plain && r.call != nil {
			stale[r], known[key] = !r.writes && known[key] == r.Text, r.Text
		}
	}
	return stale
}

// latestSteps finds the last few steps of each thread, which show the locks that it holds.
func (rec *Recorder) latestSteps() map[*row]bool {
	const few = 4
	latest, counts := map[*row]bool{}, map[*sched.Thread]int{}
	for _, r := range slices.Backward(rec.rows) {
		if r.Kind == failure.EventStep && !r.plain && counts[r.thread] < few {
			latest[r] = true
			counts[r.thread]++
		}
	}
	return latest
}

// sharedVariables finds the plain variables that one call writes and another uses.
func (rec *Recorder) sharedVariables() map[unsafe.Pointer]bool {
	type use struct {
		first           *row
		several, writes bool
	}
	uses, shared := map[unsafe.Pointer]use{}, map[unsafe.Pointer]bool{}
	for _, r := range rec.rows {
		if !r.plain || r.call == nil && r.thread.Role == sched.Main {
			continue
		}
		u := uses[r.addr]
		u.first = cmp.Or(u.first, r)
		u.several = u.several || u.first.call != r.call || u.first.thread != r.thread
		u.writes = u.writes || r.writes
		uses[r.addr], shared[r.addr] = u, u.several && u.writes
	}
	return shared
}

// changedVariables finds the plain variables that are written after their first use.
func (rec *Recorder) changedVariables() map[unsafe.Pointer]bool {
	changed := map[unsafe.Pointer]bool{}
	for _, r := range rec.marked {
		if before, used := changed[r.addr]; r.plain {
			changed[r.addr] = before || used && r.writes
		}
	}
	return changed
}

func (rec *Recorder) interruptedCalls() map[*call]bool {
	interrupted, seen := map[*call]bool{}, map[*call]bool{}
	var previous *call
	for _, r := range rec.rows {
		if r.call != previous && seen[r.call] || r.call != nil && !r.call.ended {
			interrupted[r.call] = true
		}
		seen[r.call], previous = true, r.call
	}
	return interrupted
}
