package trace

import (
	"cmp"
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

const (
	maxRows         = 300
	maxUnfoldedRows = 50_000
	maxColumns      = 8
)

// Unfolded makes every trace show each recorded turn of each loop, in all calls and threads.
var Unfolded bool

// elide drops the lightest rows of a trace that is too long to read even when folded.
func elide(rows []*row, most int) []*row {
	ranks := make([]int, len(rows))
	for i, r := range rows {
		ranks[i] = r.Rank()
	}
	shown, appears := failure.Outline(ranks, most), map[*call]bool{}
	for i, r := range rows {
		if shown[i] {
			appears[r.call] = true
		}
	}
	for i, r := range rows {
		shown[i] = shown[i] || appears[r.call] && (r.Kind == failure.EventCall || r.Kind == failure.EventReturn)
	}
	return leaveOut(rows, shown, func(gap []*row) string { return fmt.Sprintf("… %d rows are left out …", len(gap)) })
}

// column tells apart the threads of a trace.
type column struct {
	caller int
	thread *sched.Thread // nil for a caller
}

func (r *row) column() column {
	if r.call != nil {
		return column{caller: r.call.caller}
	}
	return column{thread: r.thread}
}

// thin keeps the threads of a crowd that matter most, and among equals the first and the last to appear.
func thin(rows []*row) []*row {
	var columns []column
	ranks, places := map[column]int{}, map[column]int{}
	for _, r := range rows {
		c, rank := r.column(), r.Rank()
		if _, known := places[c]; !known {
			places[c], columns = len(columns), append(columns, c)
		}
		if r.call != nil && r.call.blamed {
			rank += failure.Cause
		}
		ranks[c] = max(ranks[c], rank)
	}
	if len(columns) <= maxColumns {
		return rows
	}
	depth := func(c column) int { return min(places[c], len(places)-1-places[c]) }
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Or(ranks[b]-ranks[a], depth(a)-depth(b)) })
	shown := make([]bool, len(rows))
	for i, r := range rows {
		shown[i] = slices.Contains(columns[:maxColumns-2], r.column())
	}
	return leaveOut(rows, shown, func(gap []*row) string {
		others := map[column]bool{}
		for _, r := range gap {
			others[r.column()] = true
		}
		if len(others) == 1 {
			return "… another thread is left out …"
		}
		return fmt.Sprintf("… %d other threads are left out …", len(others))
	})
}

// leaveOut replaces each gap between the rows that are shown by a note, in the column of one of them.
func leaveOut(rows []*row, shown []bool, words func(gap []*row) string) (kept []*row) {
	for i := 0; i < len(rows); {
		end := i
		for end < len(rows) && !shown[end] {
			end++
		}
		switch {
		case end == i:
			kept, end = append(kept, rows[i]), i+1
		case i == 0:
			kept = append(kept, noteLike(rows[end], words(rows[i:end])))
		default:
			kept = append(kept, noteLike(rows[i-1], words(rows[i:end])))
		}
		i = end
	}
	return kept
}
