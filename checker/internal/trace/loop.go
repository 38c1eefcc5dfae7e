package trace

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// shape is what two turns of a loop have in common, though their values may differ.
type shape struct {
	thread        *sched.Thread
	kind          failure.EventKind
	site          failure.Site
	caller        failure.Site
	field         string
	method        int
	plain, failed bool
}

func (r *row) shape() shape {
	s := shape{thread: r.thread, kind: r.Kind, site: r.Site, caller: r.Caller, field: r.field, plain: r.plain, failed: r.failed}
	if r.call != nil {
		s.method = r.call.method
	}
	return s
}

// Loop is the part of the source that a thread repeats.
type Loop struct {
	Site        failure.Site // of the CompareAndSwap that it turns on, or else of its first step
	file        string
	first, last int // lines
	// Futile is a CompareAndSwap that fails in every turn, such as "top.CompareAndSwap at stack.go:21", or "".
	Futile string
}

// LoopAt is the place of a thread that waits without moving.
func LoopAt(site failure.Site) Loop {
	return Loop{Site: site, file: site.File, first: site.Line, last: site.Line}
}

// String gives the loop's place, such as "lock.go:21-24".
func (l Loop) String() string {
	place := failure.Site{File: l.file, Line: l.first}.Brief()
	if l.first == l.last {
		return place
	}
	return fmt.Sprintf("%s-%d", place, l.last)
}

// cycle is the steady state of one thread.
type cycle struct {
	thread       *sched.Thread
	shapes       map[shape]*row // the latest of each
	from         int            // the row from which on the thread does nothing else
	writes       bool
	synchronises bool // some of its steps are not plain accesses
	returns      bool // it ends call after call, so no one line is the place of its loop
}

// Loops cuts a run in which some threads go round for ever down to one turn of each, notes that
// they repeat, and says where.
func (rec *Recorder) Loops(threads ...*sched.Thread) map[*sched.Thread]Loop {
	var cycles []cycle
	settled, anyWrites := 0, false
	for _, t := range threads {
		c := rec.cycleOf(t)
		cycles, settled, anyWrites = append(cycles, c), max(settled, c.from), anyWrites || c.writes
	}
	for i, r := range rec.rows {
		if !slices.Contains(threads, r.thread) {
			settled = max(settled, i+1)
		}
	}

	loops, ends, lastEnd := map[*sched.Thread]Loop{}, map[*sched.Thread]int{}, 0
	shared := rec.sharedVariables()
	for _, c := range cycles {
		loops[c.thread], ends[c.thread] = rec.oneTurn(c, settled, shared)
		lastEnd = max(lastEnd, ends[c.thread])
	}
	// Where the loops write, one thread's values make sense only beside the others' steps.
	kept := rec.rows[:0]
	for i, r := range rec.rows {
		if Unfolded || i < settled || i < ends[r.thread] || anyWrites && i < lastEnd {
			kept = append(kept, r)
		}
	}
	rec.rows = kept
	for _, c := range cycles {
		note := failure.Event{Text: "and so on, for ever", Site: loops[c.thread].Site, Blamed: true, Weight: failure.Cause}
		if c.returns {
			note.Text, note.Site = "and so on, call after call", failure.Site{}
		}
		rec.noteAfter(len(rec.rows)-1, c.thread, note)
	}
	return loops
}

// cycleOf takes all that t did in the second half of its rows to be its loop.
func (rec *Recorder) cycleOf(t *sched.Thread) cycle {
	var own []int
	for i, r := range rec.rows {
		if r.thread == t {
			own = append(own, i)
		}
	}
	c := cycle{thread: t, shapes: map[shape]*row{}}
	for n, i := range slices.Backward(own) {
		r := rec.rows[i]
		if n >= len(own)/2 {
			c.shapes[r.shape()] = cmp.Or(c.shapes[r.shape()], r)
			c.writes = c.writes || r.writes
			c.synchronises = c.synchronises || r.Kind == failure.EventStep && !r.plain && r.subject != ""
			c.returns = c.returns || r.Kind == failure.EventReturn
		} else if c.shapes[r.shape()] == nil {
			break
		}
		c.from = i
	}
	return c
}

// oneTurn finds the first full turn of a loop from the row at start, and where that turn ends.
func (rec *Recorder) oneTurn(c cycle, start int, shared map[unsafe.Pointer]bool) (loop Loop, end int) {
	var lesser []*row // plain accesses, and the later turns of inner loops
	seen, stepped := map[shape]bool{}, map[shape]bool{}
	for end = start; end < len(rec.rows) && len(seen) < len(c.shapes); end++ {
		if r := rec.rows[end]; r.thread == c.thread {
			if r.plain || stepped[r.shape()] {
				lesser = append(lesser, r)
			}
			seen[r.shape()], stepped[r.shape()] = true, stepped[r.shape()] || !r.plain
			if r.call != nil && !r.call.ended {
				// Plain reads and private writes mostly just find the way to the word that the loop is about.
				incidental := r.plain && (!r.writes || !shared[r.addr]) && c.synchronises
				r.call.blamed, r.Blamed = true, r.Kind == failure.EventStep && !incidental
				r.stuck = r.Blamed
			}
		}
	}
	// Blamed rows are never folded or hidden, so a long turn must make do with few.
	if len(lesser) > 2*minFolded {
		for _, r := range lesser {
			r.Blamed, r.stuck = false, false
		}
	}
	return rec.placeOf(c), end
}

// placeOf gives the lines of the innermost function that holds all of a loop.
func (rec *Recorder) placeOf(c cycle) Loop {
	bySite := func(a, b failure.Site) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) }
	steps := slices.DeleteFunc(slices.Collect(maps.Values(c.shapes)), func(r *row) bool { return r.stack == nil })
	if len(steps) == 0 {
		return LoopAt(rec.Waiting(c.thread))
	}
	slices.SortFunc(steps, func(a, b *row) int {
		return cmp.Or(bySite(a.Site, b.Site), bySite(a.Caller, b.Caller), cmp.Compare(a.Text, b.Text))
	})
	var stacks []stack
	for _, r := range steps {
		stacks = append(stacks, r.stack)
	}
	stacks = lowestCommon(stacks)
	slices.SortFunc(stacks, func(a, b stack) int { return bySite(a.site(), b.site()) })
	loop := LoopAt(stacks[0].site())
	for _, s := range stacks {
		if s.site().File == loop.file {
			loop.last = s.site().Line
		}
	}
	for _, r := range steps {
		success := r.shape()
		if success.failed = false; r.failed && c.shapes[success] == nil && loop.Futile == "" {
			step, _, _ := strings.Cut(r.Text, "(")
			loop.Site, loop.Futile = r.Site, step+" at "+r.Brief()
		}
	}
	return loop
}
