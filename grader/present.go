package grader

import (
	"maps"
	"path"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/grader/internal/rules"
	"lockstep/grader/report"
	"lockstep/internal/tty"
)

// The most characters that text from a submission may take.
const (
	maxLine    = 300
	maxMessage = 4000
)

// present makes a check fit to be shown: whatever text a student can influence is made printable,
// and a finding gets the source that it points into.
func (a *Attempt) present(check *report.Check) {
	check.Reason = printable(check.Reason, maxMessage)
	shown := check.Findings()
	if check.Exhibit != nil {
		shown = append(shown, check.Exhibit)
	}
	for _, f := range shown {
		a.notePrints(f)
		a.sharpen(f)
		f.Message = strings.Replace(f.Message, failure.RaceAdvice, rules.RaceAdvice(a.exercise.Allows), 1)
		if f.Trace == nil && (f.Line > 0 || a.program != nil && aboutAllTheCode(f)) {
			f.Trace = &report.Trace{Threads: []string{}, Events: []report.Event{}}
		}
		if f.Trace != nil {
			f.Trace.Sources = a.sources(f)
			cleanTrace(f.Trace)
		}
		for i, spot := range f.Spots {
			f.Spots[i] = report.Spot{Site: report.Site{File: oneLine(spot.File), Line: spot.Line}, Cost: oneLine(spot.Cost), Code: a.code(spot.Site)}
		}
		for _, line := range f.CacheLines {
			cleanCacheLine(line)
		}
		f.Title, f.File, f.Message = oneLine(f.Title), oneLine(f.File), printable(f.Message, maxMessage)
		f.Replay = printable(f.Replay, len(f.Replay))
	}
}

// aboutAllTheCode reports whether f is about a cost that no one line has.
func aboutAllTheCode(f *report.Finding) bool {
	return f.File == "" && (f.Kind == report.KindCost || f.Kind == report.KindSpeed)
}

// pointsInto reports whether any part of a finding names a line of the file.
func pointsInto(f *report.Finding, file string) bool {
	return f.File == file || strings.Contains(f.Message, file+":") ||
		slices.ContainsFunc(f.Trace.Events, func(e report.Event) bool { return e.File == file }) ||
		slices.ContainsFunc(f.Spots, func(s report.Spot) bool { return s.File == file }) ||
		slices.ContainsFunc(f.CacheLines, func(line report.CacheLine) bool {
			return slices.ContainsFunc(line.Takers, func(t report.Taker) bool { return t.File == file })
		})
}

func (a *Attempt) sources(f *report.Finding) (sources []report.Source) {
	files := a.quotable()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !pointsInto(f, name) && (!aboutAllTheCode(f) || path.Dir(name) != a.exercise.ID) {
			continue
		}
		source := report.Source{File: name}
		for line := range strings.Lines(string(files[name])) {
			source.Lines = append(source.Lines, oneLine(strings.TrimSuffix(line, "\n")))
		}
		sources = append(sources, source)
	}
	return sources
}

func (a *Attempt) code(site report.Site) string {
	lines := strings.Split(string(a.program.Saved[site.File]), "\n")
	if site.Line < 1 || site.Line > len(lines) {
		return ""
	}
	return oneLine(strings.TrimSpace(lines[site.Line-1]))
}

func cleanTrace(t *report.Trace) {
	t.Object = oneLine(t.Object)
	for i := range t.Threads {
		t.Threads[i] = oneLine(t.Threads[i])
	}
	for i := range t.Legend {
		t.Legend[i] = oneLine(t.Legend[i])
	}
	for i := range t.Events {
		t.Events[i].Text, t.Events[i].File = oneLine(t.Events[i].Text), oneLine(t.Events[i].File)
		t.Events[i].Caller.File = oneLine(t.Events[i].Caller.File)
	}
	if t.Order != nil {
		cleanOrder(t.Order)
	}
	if t.Heap != nil {
		cleanHeap(t.Heap)
	}
}

func cleanOrder(order *report.LegalOrder) {
	clean(&order.Start)
	for _, calls := range [][]report.Placed{order.Calls, order.Stuck} {
		for i := range calls {
			clean(&calls[i].Text, &calls[i].Then)
		}
	}
}

func cleanHeap(heap *report.Heap) {
	for i, node := range heap.Nodes {
		clean(&heap.Nodes[i].Name)
		for j := range node.Fields {
			clean(&node.Fields[j].Name, &node.Fields[j].Value, &node.Fields[j].To)
		}
	}
}

func cleanCacheLine(line report.CacheLine) {
	for i := range line.Words {
		clean(&line.Words[i].Name)
	}
	for i := range line.Takers {
		clean(&line.Takers[i].File, &line.Takers[i].Word, &line.Takers[i].Threads)
	}
	for i := range line.Turns {
		clean(&line.Turns[i].Word)
	}
}

func clean(texts ...*string) {
	for _, text := range texts {
		*text = oneLine(*text)
	}
}

func oneLine(text string) string { return printable(strings.ReplaceAll(text, "\n", " "), maxLine) }

// printable cuts text to a length, and drops the characters that could steer a terminal.
func printable(text string, length int) string {
	text = tty.Clean(text)
	for i := range text {
		if length--; length < 0 {
			return text[:i] + "…"
		}
	}
	return text
}
