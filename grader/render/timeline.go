package render

import (
	"slices"

	"lockstep/grader/report"
)

// timeline is a trace laid out on a grid, with a lane for each thread and a column for each row.
type timeline struct {
	*report.Trace
	Lanes    []lane
	Rows     []row
	Listings []listing
	Shows    map[string]bool // what the key has to explain: kinds of row, and looks of calls
}

type lane struct {
	Title string
	Bars  []bar
	Ticks []tick
}

// bar is a call. Column counts from 1, as CSS does.
type bar struct {
	Text                        string
	Column, Span, Place         int
	Blamed, Impossible, Pending bool
}

// tick is a row that can be clicked on.
type tick struct {
	row
	Index, Column int
}

func timelineOf(f *report.Finding) *timeline {
	if f.Trace == nil {
		return nil
	}
	t := &timeline{Trace: f.Trace, Rows: rowsOf(f.Trace), Shows: map[string]bool{}}
	if len(t.Rows) == 0 {
		return nil
	}
	t.Listings = listings(f)
	t.show("line", f.Line > 0 && len(t.Listings) > 0)
	for _, title := range t.Threads {
		t.Lanes = append(t.Lanes, lane{Title: title})
	}
	for i, r := range t.Rows {
		t.Lanes[r.Thread].add(tick{row: r, Index: i, Column: i + 1}, len(t.Rows))
		t.show(string(r.Kind), true)
		t.show("impossible", r.Impossible)
		t.show("blamed", r.Blamed && !r.Impossible)
		t.show("place", r.Place > 0)
	}
	for _, l := range t.Lanes {
		t.show("bar", len(l.Bars) > 0)
		t.show("pending", slices.ContainsFunc(l.Bars, func(b bar) bool { return b.Pending }))
	}
	return t
}

func (t *timeline) show(what string, present bool) { t.Shows[what] = t.Shows[what] || present }

// Fault is the index of the row that the finding is most about, or else of the last.
func (t *timeline) Fault() int {
	fault := len(t.Rows) - 1
	for i, r := range t.Rows {
		if r.Impossible || r.Blamed && !t.Shows["impossible"] {
			fault = i
		}
	}
	return fault
}

// placedCall is a call of the longest legal order.
type placedCall struct {
	report.Placed
	Place int
	Row   int // the call's last, or -1 if the trace leaves it out
}

// Placed lists the calls of the trace's order.
func (t *timeline) Placed() (calls []placedCall) {
	for i, call := range t.Order.Calls {
		placed := placedCall{Placed: call, Place: t.Order.Skipped + i + 1, Row: -1}
		for j, r := range t.Rows {
			if r.Place == placed.Place {
				placed.Row = j
			}
		}
		calls = append(calls, placed)
	}
	return calls
}

func (l *lane) add(t tick, columns int) {
	l.Ticks = append(l.Ticks, t)
	call := bar{Text: t.Text, Column: t.Column, Span: 1, Place: t.Place, Blamed: t.Blamed, Impossible: t.Impossible}
	switch t.Kind {
	case wholeCall:
		l.Bars = append(l.Bars, call)
	case report.EventCall:
		call.Span, call.Pending = columns-t.Index, true
		l.Bars = append(l.Bars, call)
	case report.EventReturn:
		if len(l.Bars) > 0 {
			begun := &l.Bars[len(l.Bars)-1]
			begun.Text, begun.Span, begun.Blamed, begun.Pending = t.Ended, t.Column-begun.Column+1, begun.Blamed || t.Blamed, false
		}
	}
}
