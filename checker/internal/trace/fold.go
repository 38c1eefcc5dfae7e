package trace

import (
	"fmt"

	"lockstep/checker/failure"
)

const (
	maxPeriod  = 48
	minRepeats = 4
	minFolded  = 12 // rows; a shorter series is easier to read in full
)

// fold keeps the first and the last of each long series of like turns, and counts the rest.
func fold(rows []*row) []*row {
	shapes, numbers := make([]int, len(rows)), map[shape]int{}
	for i, r := range rows {
		s := r.shape()
		if shapes[i] = numbers[s]; shapes[i] == 0 {
			shapes[i] = len(numbers) + 1
			numbers[s] = shapes[i]
		}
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
		folded = append(folded, foldNote(rows[i:i+period], repeats-2))
		i += (repeats - 1) * period
	}
	return folded
}

func foldNote(turn []*row, times int) *row {
	last := turn[len(turn)-1]
	if calls := countOf(failure.EventCall, turn); calls > 0 {
		return noteLike(last, fmt.Sprintf("… %d more calls go the same way …", calls*times))
	}
	note := noteLike(last, fmt.Sprintf("… %d more turns of this loop …", times))
	note.Weight = min(last.Rank(), failure.Setting)
	return note
}

// series finds the period whose repeats cover most of the rows at the start. A row that is blamed
// or shows the cause ends a series, unless it is in the first turn.
func series(shapes []int, rows []*row) (period, repeats int) {
	for p := 1; p <= maxPeriod && minRepeats*p <= len(shapes); p++ {
		length := p
		for length < len(shapes) && shapes[length] == shapes[length-p] && rows[length].Rank() < failure.Cause {
			length++
		}
		if n := length / p; n >= minRepeats && n*p > repeats*period+p {
			period, repeats = p, n
		}
	}
	return period, repeats
}

func noteLike(r *row, text string) *row {
	return &row{Event: failure.Event{Kind: failure.EventNote, Text: text, Weight: failure.Setting}, thread: r.thread, call: r.call}
}

func countOf(kind failure.EventKind, rows []*row) (n int) {
	for _, r := range rows {
		if r.Kind == kind {
			n++
		}
	}
	return n
}
