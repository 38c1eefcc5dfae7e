package cost

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

const (
	chartedTakes = 3000 // finding the student's line for a take is slow
	shownLines   = 3
	shownWords   = 16
	shownTakers  = 8
	shownTurns   = 12
)

// cacheLines repeats a run, and tells which cache lines its threads took from each other. Those that
// are taken at the site come first.
func (t *trial) cacheLines(repeat func(), site failure.Site) []failure.CacheLine {
	defer func(runs int) { t.runs, t.chart = runs, nil }(t.runs)
	t.chart = &chart{uses: map[*model.Line]*lineUse{}}
	_ = attempt(repeat) // it has been judged already
	return t.chart.lines(site)
}

// chart watches calls take cache lines. A take is a miss on a line that several threads use, and some write.
type chart struct {
	lab   *lab
	uses  map[*model.Line]*lineUse
	takes ranking[*model.Line]
	warm  bool
}

type lineUse struct {
	first           sched.ThreadID
	shared, written bool
	sizes           map[unsafe.Pointer]uintptr // of its words
	takers          ranking[taker]
	turns           []turn
}

type taker struct {
	site   failure.Site
	field  string
	writes bool
}

type turn struct {
	taker
	addr   unsafe.Pointer
	thread int
}

func (c *chart) accessed(a model.Access) {
	if !a.Thread.Call().Open {
		return
	}
	if c.lab.measuring && !c.warm {
		c.warm, c.takes = true, ranking[*model.Line]{}
	}
	use := c.uses[a.Line]
	if use == nil {
		use = &lineUse{first: a.Thread.ID, sizes: map[unsafe.Pointer]uintptr{}}
		c.uses[a.Line] = use
	}
	use.sizes[a.Addr] = max(a.Size, 1)
	use.shared, use.written = use.shared || use.first != a.Thread.ID, use.written || a.Kind.Writes()
	switch {
	case !a.Miss || !use.written || !use.shared && c.warm: // without a warm-up, the first writer is half of the story
	case c.takes.total < chartedTakes:
		if c.takes.add(a.Line, 1); c.takes.counts[a.Line] == 1 { // forget the warm-up
			use.takers, use.turns = ranking[taker]{}, nil
		}
		by := taker{sched.Here(), c.lab.field(a.Addr), a.Kind.Writes()}
		use.takers.add(by, 1)
		use.turns = append(use.turns, turn{by, a.Addr, a.Thread.Call().Caller})
	case c.warm:
		c.lab.halted = true
	}
}

func (c *chart) lines(site failure.Site) (lines []failure.CacheLine) {
	atSite := func(line *model.Line) int {
		return count(slices.ContainsFunc(c.uses[line].takers.keys, func(t taker) bool { return t.site == site }))
	}
	all := slices.DeleteFunc(c.takes.top(len(c.takes.keys)), func(line *model.Line) bool { return !c.uses[line].shared })
	total := 0
	for _, line := range all {
		total += c.takes.counts[line]
	}
	slices.SortStableFunc(all, func(a, b *model.Line) int { return atSite(b) - atSite(a) })
	for _, line := range all[:min(len(all), shownLines)] {
		lines = append(lines, c.tell(c.uses[line], total))
	}
	return lines
}

func (c *chart) tell(use *lineUse, allTakes int) failure.CacheLine {
	line := failure.CacheLine{Takes: use.takers.total, Share: ratio(use.takers.total, allTakes)}
	for _, t := range use.takers.top(shownTakers) {
		line.Takers = append(line.Takers, c.tellTaker(slices.DeleteFunc(slices.Clone(use.turns), func(other turn) bool { return other.taker != t })))
	}
	for _, t := range use.turns[:min(len(use.turns), shownTurns)] {
		line.Turns = append(line.Turns, failure.Turn{Thread: t.thread, Word: c.lab.name(t.addr), Writes: t.writes})
	}
	words := slices.SortedFunc(maps.Keys(use.sizes), func(a, b unsafe.Pointer) int { return cmp.Compare(uintptr(a), uintptr(b)) })
	for _, addr := range words[:min(len(words), shownWords)] {
		name := c.lab.name(addr) // which also makes a stray word an object
		offset := c.lab.machine.Heap.Find(addr).Offset(addr) % model.LineBytes
		word := failure.Word{Name: name, Offset: int(offset), Size: int(use.sizes[addr])}
		for _, t := range use.turns {
			word.Reads += count(t.addr == addr && !t.writes)
			word.Writes += count(t.addr == addr && t.writes)
		}
		line.Words = append(line.Words, word)
	}
	return line
}

// tellTaker sums up the turns of one taker.
func (c *chart) tellTaker(turns []turn) failure.Taker {
	first := turns[0]
	told := failure.Taker{Site: first.site, Word: c.lab.name(first.addr), Writes: first.writes, Takes: len(turns)}
	var threads []int
	for _, t := range turns {
		if threads = append(threads, t.thread); t.addr != first.addr {
			told.Word = t.field
		}
	}
	told.Threads = threadsInWords(threads)
	return told
}

// threadsInWords gives "threads 0–3, 7", or only their number if that would be long.
func threadsInWords(ids []int) string {
	const mostRanges = 4
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) == 1 {
		return fmt.Sprint("thread ", ids[0])
	}
	var ranges []string
	from := 0
	for to := range ids {
		if to+1 < len(ids) && ids[to+1] == ids[to]+1 {
			continue
		}
		if to == from {
			ranges = append(ranges, fmt.Sprint(ids[from]))
		} else {
			ranges = append(ranges, fmt.Sprintf("%d–%d", ids[from], ids[to]))
		}
		from = to + 1
	}
	if len(ranges) > mostRanges {
		return fmt.Sprint(len(ids), " threads")
	}
	return "threads " + strings.Join(ranges, ", ")
}
