package render

import (
	"cmp"
	"path"
	"slices"

	"lockstep/internal/report"
)

// wholeCall is the kind of a row that stands for a call and its return, with nothing in between.
const wholeCall report.EventKind = "whole"

// row is an event in the words that a reader sees.
type row struct {
	report.Event
	Where string // the site, as short as it can be without doubt
}

// rowsOf words a trace. It drops events of no thread, which only a forged trace can hold.
func rowsOf(trace *report.Trace) []row {
	var rows []row
	shorten := shortener(trace)
	running := make([]string, len(trace.Threads))
	for _, event := range trace.Events {
		if event.Thread < 0 || event.Thread >= len(running) {
			continue
		}
		switch event.Kind {
		case report.EventCall:
			running[event.Thread] = event.Text
		case report.EventReturn:
			call, result := running[event.Thread], event.Text
			event.Text = join(" → ", call, result)
			if last := len(rows) - 1; last >= 0 && rows[last].Kind == report.EventCall && rows[last].Thread == event.Thread {
				event.Kind, event.Site = wholeCall, cmp.Or(rows[last].Site, event.Site)
				event.Blamed = event.Blamed || rows[last].Blamed
				rows = rows[:last]
			} else if result == "" {
				event.Text = join(" ", call, "returns")
			}
		}
		rows = append(rows, row{Event: event, Where: shorten(event.Site)})
	}
	return rows
}

// shortener drops the folders from a site, unless two files of the trace have the same name.
func shortener(trace *report.Trace) func(report.Site) string {
	files := map[string][]string{}
	for _, event := range trace.Events {
		if name := path.Base(event.File); !slices.Contains(files[name], event.File) {
			files[name] = append(files[name], event.File)
		}
	}
	return func(site report.Site) string {
		if name := path.Base(site.File); site.File != "" && len(files[name]) == 1 {
			site.File = name
		}
		return place(site)
	}
}
