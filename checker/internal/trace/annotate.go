package trace

import (
	"cmp"
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// BlameCalls marks calls of the run's history, and drops all that happened after the last of
// them returned. It gives the last line that the first of them ran.
func (rec *Recorder) BlameCalls(h history.History, blamed []int) (site failure.Site) {
	ranks := map[int]int{} // by start
	for rank, b := range slices.Backward(blamed) {
		ranks[h.Calls[b].Start] = rank
	}
	end, unfinished, shared := 0, len(blamed) == 0, rec.sharedVariables()
	var last *row
	// Locking and private reads say little about where a result came from.
	telling := func(r *row) bool { return !r.locking && (!r.plain || shared[r.addr]) }
	for i, r := range rec.rows {
		if r.call == nil {
			continue
		}
		rank, named := ranks[r.call.start]
		if !named {
			continue
		}
		r.call.blamed, r.call.named, end = rank == 0, true, i+1
		unfinished = unfinished || !r.call.ended
		r.Blamed = r.Kind == failure.EventReturn || r.Kind == failure.EventCall && !r.call.ended
		if rank == 0 && r.File != "" && (last == nil || telling(r) || !r.locking && !telling(last)) {
			last = r
		}
	}
	if last != nil {
		if site = last.Site; telling(last) {
			last.raise(failure.Cause)
		}
	}
	if !unfinished && rec.quiescentAt(end) {
		rec.rows = rec.rows[:end]
	}
	return site
}

// BlameNote moves the blame from the blamed call's return to where that call has first made these
// notes in succession. It gives the last line that the call ran before that, if there is such a place.
func (rec *Recorder) BlameNote(notes []string) (site failure.Site) {
	var made []string
	for i, r := range rec.rows {
		if len(notes) == 0 || r.call == nil || !r.call.blamed {
			continue
		}
		if site = cmp.Or(r.Site, site); r.Kind != failure.EventNote {
			continue
		}
		if made = append(made, r.Text); slices.Equal(made[max(0, len(made)-len(notes)):], notes) {
			for _, later := range rec.rows[i:] {
				later.Blamed = later == r || later.Blamed && later.call != r.call
			}
			return site
		}
	}
	return failure.Site{}
}

// EndAtBlame drops all that happened after the last row that is blamed.
func (rec *Recorder) EndAtBlame() {
	for i, r := range slices.Backward(rec.rows) {
		if r.Blamed {
			rec.rows = rec.rows[:i+1]
			return
		}
	}
}

// quiescentAt reports whether no call with a result is open before the row at index. The result
// of such a call may be part of what makes the history impossible.
func (rec *Recorder) quiescentAt(index int) bool {
	return countOf(failure.EventCall, rec.rows[:index]) == countOf(failure.EventReturn, rec.rows[:index])
}

// Access is one side of a data race, in words.
type Access struct {
	Who, Variable string
	Site          failure.Site
}

// BlameAccess marks one side of a race.
func (rec *Recorder) BlameAccess(a sched.RaceAccess) Access {
	r := rec.marked[a.Number]
	rec.surface(r.thread)
	if r.Blamed = true; r.plain {
		r.Text = accessText(r)
	}
	if r.call != nil {
		r.call.blamed = true
	}
	return Access{Who: rec.who(r.thread, r.call), Variable: r.subject, Site: r.Site}
}

// surface shows a call that has yet to take its first step.
func (rec *Recorder) surface(t *sched.Thread) {
	if s := rec.state(t); s.call != nil && s.call.start == 0 {
		s.call.start = unstarted
		rec.begin(t, &row{Event: failure.Event{Kind: failure.EventCall}})
	}
}

const unstarted = -1

// Fault closes t's column with what went wrong there.
func (rec *Recorder) Fault(t *sched.Thread, text string, site failure.Site) {
	rec.surface(t)
	if s := rec.state(t); s.call != nil {
		s.call.blamed = true
	}
	note := failure.Event{Kind: failure.EventNote, Text: text, Site: site, Blamed: true, Weight: failure.Cause}
	if last := rec.lastRow(t); last >= 0 && rec.rows[last].thread == t && rec.rows[last].Site == site {
		note.Caller = rec.rows[last].Caller
	}
	rec.add(t, &row{Event: note})
}

// Halted notes, right after t's last row, that t got no further than the step it is about to
// take. It gives the line of that step.
func (rec *Recorder) Halted(t *sched.Thread, text string) failure.Site {
	s := rec.state(t)
	if s.call != nil {
		s.call.blamed = true
	}
	if s.step != nil && !t.Enabled() {
		s.step.stuck = true
		s.step.raise(failure.Cause)
	}
	note := s.next.event(failure.EventNote, text)
	note.Weight = failure.Cause
	rec.noteAfter(rec.lastRow(t), t, note)
	return note.Site
}

// Waiting is the line of the step that t is about to take.
func (rec *Recorder) Waiting(t *sched.Thread) failure.Site { return rec.state(t).next.site() }

func (rec *Recorder) lastRow(t *sched.Thread) int {
	for i, r := range slices.Backward(rec.rows) {
		if r.thread == t {
			return i
		}
	}
	return len(rec.rows) - 1
}

func (rec *Recorder) noteAfter(index int, t *sched.Thread, note failure.Event) {
	note.Kind = failure.EventNote
	rec.rows = slices.Insert(rec.rows, index+1, &row{Event: note, thread: t, call: rec.state(t).call})
}

// Name is what the trace calls t now.
func (rec *Recorder) Name(t *sched.Thread) string { return rec.who(t, rec.state(t).call) }

// who is the title of the column for what t does in call c, which may be nil.
func (rec *Recorder) who(t *sched.Thread, c *call) string {
	switch {
	case c != nil:
		return fmt.Sprint("thread ", c.caller)
	case rec.Title != nil:
		return rec.Title(t)
	case t.Role == sched.Timer:
		return "timers"
	case t.Role == sched.Goroutine:
		number := 0
		for other := range rec.threads {
			if other.Role == sched.Goroutine && other.ID <= t.ID {
				number++
			}
		}
		return fmt.Sprint("goroutine ", number)
	case t.Role == sched.Worker:
		return fmt.Sprint("thread ", t.Call().Caller)
	default:
		return "New"
	}
}
