package render

import (
	"math"

	"lockstep/checker/failure"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// Limits on the rows of a trace.
const (
	screenful = 60
	everyRow  = math.MaxInt
)

const (
	gap       = 2
	minStride = 12
)

// columns prints a trace with a column for each thread and time running down. A line down a
// column shows that its thread is inside a call.
type columns struct {
	*printer
	starts []int
	inCall []bool
}

func (p *printer) trace(trace *report.Trace, maxRows int) {
	rows := rowsOf(trace)
	c := columns{printer: p, starts: layOut(trace.Threads, rows, p.Width), inCall: make([]bool, len(trace.Threads))}
	if trace.Object != "" {
		p.tab(margin)
		p.prose(faint, join(", where ", trace.Object, trace.Host))
	}
	c.header(trace.Threads)
	ranks := make([]int, len(rows))
	for i, r := range rows {
		ranks[i] = r.Rank()
	}
	var printed []report.Event
	hidden := 0
	for i, shown := range failure.Outline(ranks, maxRows) {
		r := rows[i]
		if shown {
			c.omission(hidden)
			c.row(r)
			hidden, printed = 0, append(printed, r.Event)
		} else {
			hidden++
		}
		if r.Kind == report.EventCall || r.Kind == report.EventReturn {
			c.inCall[r.Thread] = r.Kind == report.EventCall
		}
	}
	c.omission(hidden)
	if names := failure.LegendOf(printed, trace.Legend); len(names) > 0 {
		p.newline()
		p.tab(margin)
		p.prose(faint, legend(&report.Trace{Legend: names}))
	}
}

// layOut gives the columns' starts. A row has one cell, which may reach into the columns on its
// right, so on a narrow screen the columns move closer together before any text has to wrap.
func layOut(titles []string, rows []row, screen int) []int {
	needs := make([]int, len(titles))
	for _, r := range rows {
		needs[r.Thread] = max(needs[r.Thread], tty.Width(lead(r)+join("  ", r.Text, r.Where)))
	}
	starts := make([]int, len(titles))
	// Columns never start in the right half, and come no closer than their titles need.
	closest := screen / 2 / max(len(titles)-1, 1)
	for stride := screen; ; stride-- {
		fits, start := true, margin
		for i, title := range titles {
			starts[i] = start
			fits = fits && start+max(needs[i], tty.Width(title)) <= screen
			start += max(min(needs[i]+gap, stride), min(tty.Width(title)+gap, closest), 1)
		}
		if fits || stride <= min(closest, minStride) {
			return starts
		}
	}
}

// header puts a title on a new line if the one before it is in the way.
func (c columns) header(titles []string) {
	for i, title := range titles {
		if i > 0 && c.column >= c.starts[i] {
			c.newline()
		}
		c.tab(c.starts[i])
		c.put(bold, title)
	}
	c.newline()
}

func (c columns) omission(rows int) {
	if rows > 0 {
		c.tab(margin)
		c.prose(faint, "… "+english.Count(rows, "row")+" left out; --html shows them …")
	}
}

func (c columns) row(r row) {
	edge := lead(r)
	if !c.inCall[r.Thread] {
		edge = ""
	}
	lines := wrap(r.Text, c.Width-c.starts[r.Thread]-tty.Width(edge))
	if r.Where != "" && c.starts[r.Thread]+tty.Width(edge+lines[len(lines)-1]+r.Where)+gap > c.Width {
		lines = append(lines, "")
	}
	for i, line := range lines {
		if i == 0 && r.Blamed {
			c.put(red, ">")
		}
		c.guides(0, r.Thread)
		c.tab(c.starts[r.Thread])
		c.put(faint, edge)
		c.put(inkOfRow(r), line)
		if i == len(lines)-1 && r.Where != "" {
			c.tab(c.column + gap)
			c.put(faint, r.Where)
		}
		c.guides(r.Thread+1, len(c.starts))
		c.newline()
		if edge == "└ " {
			edge = "  "
		}
	}
}

// guides draws the lines of the running calls in some columns, where no text is in the way.
func (c columns) guides(from, to int) {
	for thread := from; thread < to; thread++ {
		if c.inCall[thread] && c.column < c.starts[thread] {
			c.tab(c.starts[thread])
			c.put(faint, "│")
		}
	}
}

func lead(r row) string {
	switch r.Kind {
	case report.EventCall, wholeCall:
		return ""
	case report.EventReturn:
		return "└ "
	default:
		return "│ "
	}
}

func inkOfRow(r row) ink {
	switch {
	case r.Blamed:
		return red
	case r.Kind == report.EventNote:
		return yellow
	case r.Kind == report.EventPrint:
		return cyan
	case r.Kind == report.EventStep:
		return plain
	default:
		return bold
	}
}
