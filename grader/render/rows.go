package render

import (
	"cmp"
	"path"
	"slices"
	"strconv"

	"lockstep/grader/report"
)

// wholeCall is the kind of a row that stands for a call and its return, with nothing in between.
const wholeCall report.EventKind = "whole"

// row is an event in the words that a reader sees.
type row struct {
	report.Event
	Where string // the site and its caller, as short as they can be without doubt
	Ended string // of a return: the call, with its result if it has one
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
		r := row{Event: event}
		switch event.Kind {
		case report.EventCall:
			running[event.Thread] = event.Text
		case report.EventPrint:
			r.Text = "prints: " + event.Text
		case report.EventReturn:
			r.Ended = join(" → ", running[event.Thread], event.Text)
			r.Text = r.Ended
			if last := len(rows) - 1; last >= 0 && rows[last].Kind == report.EventCall && rows[last].Thread == r.Thread {
				r.Kind, r.Site, r.Blamed = wholeCall, cmp.Or(rows[last].Site, r.Site), rows[last].Blamed || r.Blamed
				r.Number, r.Weight, rows = rows[last].Number, max(rows[last].Weight, r.Weight), rows[:last]
			} else if event.Text == "" {
				r.Text += " returns"
			}
		}
		if r.Number > 0 {
			r.Text = strconv.Itoa(r.Number) + ". " + r.Text
		}
		switch r.Where = shorten(r.Site); r.Caller.File {
		case "":
		case r.File:
			r.Where += " from :" + strconv.Itoa(r.Caller.Line)
		default:
			r.Where += " from " + shorten(r.Caller)
		}
		rows = append(rows, r)
	}
	return rows
}

// shortener drops the folders from a site, unless two files of the trace have the same name.
func shortener(trace *report.Trace) func(report.Site) string {
	files := map[string][]string{}
	for _, event := range trace.Events {
		for _, file := range []string{event.File, event.Caller.File} {
			if name := path.Base(file); !slices.Contains(files[name], file) {
				files[name] = append(files[name], file)
			}
		}
	}
	return func(site report.Site) string {
		if name := path.Base(site.File); site.File != "" && len(files[name]) == 1 {
			site.File = name
		}
		return place(site)
	}
}
