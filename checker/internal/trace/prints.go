package trace

import (
	"regexp"
	"strconv"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// A printed line stays out of the recorder's rows until they are shown, so that it changes neither
// what is blamed nor where a loop is said to be.
type printed struct {
	*row
	after  *row // nil at the start of the run
	looked bool // it shows what a word held at that moment
}

const maxPrintedBytes = 1000 // of one line

func (tr tracer) Printed(t *sched.Thread, text string, looked bool) {
	rec := tr.rec
	if len(rec.prints) >= maxUnfoldedRows || rec.muted(false) {
		return
	}
	s, here := rec.state(t), rec.here()
	for line := range strings.Lines(text) {
		line = strings.Clone(strings.TrimRight(line[:min(len(line), maxPrintedBytes)], "\r\n"))
		p := &printed{&row{Event: here.event(failure.EventPrint, line), thread: t, call: s.call}, lastOf(rec.rows), looked}
		rec.prints = append(rec.prints, p)
		if s.call != nil && s.call.start == 0 {
			s.earlyPrints = append(s.earlyPrints, p)
		}
	}
}

func lastOf(rows []*row) *row {
	if len(rows) == 0 {
		return nil
	}
	return rows[len(rows)-1]
}

// begin shows the start of t's call, and below it what the call has done before its first step. A
// print that has looked at a word stays where it was made, since the word may have changed since.
func (rec *Recorder) begin(t *sched.Thread, call *row) {
	s, before := rec.state(t), lastOf(rec.rows)
	rec.add(t, call)
	for _, p := range s.earlyPrints {
		if !p.looked || p.after == before {
			p.after = call
		}
	}
	rec.rows, s.early, s.earlyPrints = append(rec.rows, s.early...), nil, nil
}

// withPrints puts the prints among the rows that are shown. Those in a part of the run that has been cut go with it.
func (rec *Recorder) withPrints(shown []*row) []*row {
	following := map[*row][]*row{}
	for _, p := range rec.prints {
		if p.after != nil { // in a trace that must be shortened, it stays with its step
			p.Weight = min(p.after.Rank(), failure.Evidence)
		}
		following[p.after] = append(following[p.after], p.row)
	}
	rows := following[nil]
	for _, r := range rec.rows {
		if len(shown) > 0 && shown[0] == r {
			rows, shown = append(rows, r), shown[1:]
		}
		rows = append(rows, following[r]...)
	}
	return rows
}

var address = regexp.MustCompile(`0x[0-9a-f]{8,16}`)

// named replaces the addresses in a printed line by the names that the steps use.
func (rec *Recorder) named(line string) string {
	return address.ReplaceAllStringFunc(line, func(word string) string {
		addr, _ := strconv.ParseUint(word, 0, 64) // it has at most 16 digits
		if name, ok := rec.heap.ShowAddress(uintptr(addr)); ok {
			return name
		}
		return word
	})
}
