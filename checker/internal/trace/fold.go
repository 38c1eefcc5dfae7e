package trace

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
)

const (
	maxPeriod  = 48
	minRepeats = 4
	minFolded  = 12 // rows; a shorter series is easier to read in full
	maxRows    = 300
)

// fold keeps the first and the last of each long series of like turns, and counts the rest.
func fold(rows []*row) []*row {
	shapes := make([]shape, len(rows))
	for i, r := range rows {
		shapes[i] = r.shape()
	}
	var folded []*row
	for i := 0; i < len(rows); {
		period, repeats := series(shapes[i:], rows[i:])
		if (repeats-2)*period < minFolded {
			folded = append(folded, rows[i])
			i++
			continue
		}
		folded = append(folded, rows[i:i+period]...)
		folded = append(folded, noteLike(rows[i+period-1], foldNote(rows[i:i+period], repeats-2)))
		i += (repeats - 1) * period
	}
	return folded
}

func foldNote(turn []*row, times int) string {
	if calls := countCalls(turn); calls > 0 {
		return fmt.Sprintf("… %d more calls go the same way …", calls*times)
	}
	return fmt.Sprintf("… %d more turns of this loop …", times)
}

// series finds the period whose repeats cover most of the rows at the start. A blamed row ends
// a series, unless it is in the first turn.
func series(shapes []shape, rows []*row) (period, repeats int) {
	for p := 1; p <= maxPeriod && minRepeats*p <= len(shapes); p++ {
		length := p
		for length < len(shapes) && shapes[length] == shapes[length-p] && !rows[length].Blamed {
			length++
		}
		if n := length / p; n >= minRepeats && n*p > repeats*period+p {
			period, repeats = p, n
		}
	}
	return period, repeats
}

// elide drops the middle of a trace that is too long to read even when folded, blamed rows aside.
func elide(rows []*row) []*row {
	if len(rows) <= maxRows {
		return rows
	}
	head, tail := rows[:maxRows/3], rows[len(rows)-2*maxRows/3:]
	middle := slices.Clone(rows[len(head) : len(rows)-len(tail)])
	note := noteLike(head[len(head)-1], fmt.Sprintf("… most of the next %d rows are left out …", len(middle)))
	middle = slices.DeleteFunc(middle, func(r *row) bool { return !r.Blamed })
	return slices.Concat(head, []*row{note}, middle[:min(len(middle), maxRows/10)], tail)
}

func noteLike(r *row, text string) *row {
	return &row{Event: failure.Event{Kind: failure.EventNote, Text: text}, thread: r.thread, call: r.call}
}

func countCalls(rows []*row) (calls int) {
	for _, r := range rows {
		if r.Kind == failure.EventCall {
			calls++
		}
	}
	return calls
}
