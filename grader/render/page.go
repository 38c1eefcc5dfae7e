package render

import (
	"embed"
	"html/template"
	"io"

	"lockstep/grader/report"
)

//go:embed page
var pageFiles embed.FS

// BaseStyle is the page's colours, type and badges, for other pages that should look like it.
//
//go:embed page/base.css
var BaseStyle string

// Link is a step of the way to a page. Without Address it is only words.
type Link struct{ Text, Address string }

// HTML writes r as one page that needs no other file and no network. The markup holds all of the
// content; the script only moves a cursor through it. replayCommand goes before each token,
// and trail at the top, on a page that is part of a site.
func HTML(w io.Writer, r report.Report, replayCommand string, trail ...Link) error {
	page, err := template.New("page.html").Funcs(template.FuncMap{
		"caveats":       caveats,
		"exerciseScore": exerciseScore,
		"exhibits":      exhibits,
		"triumph":       triumph,
		"findings":      findings,
		"speed":         speed,
		"harmless":      harmless,
		"legend":        legend,
		"measure":       measure,
		"origin":        origin,
		"outcome":       outcome,
		"place":         place,
		"remarks":       remarks,
		"total":         total,
		"trail":         func() []Link { return trail },
		"replayCommand": func() string { return replayCommand },
		"symbol":        symbol,
		"tally":         tally,
		"timeline":      timelineOf,
		"title":         title,
	}).ParseFS(pageFiles, "page/*")
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

// timeline is a trace laid out on a grid, with a lane for each thread and a column for each row.
type timeline struct {
	*report.Trace
	Lanes []lane
	Rows  []row
}

type lane struct {
	Title string
	Bars  []bar
	Ticks []tick
}

// bar is a call. Column counts from 1, as CSS does.
type bar struct {
	Text            string
	Column, Span    int
	Blamed, Pending bool
}

// tick is a row that can be clicked on.
type tick struct {
	row
	Index, Column int
}

func timelineOf(trace *report.Trace) *timeline {
	if trace == nil {
		return nil
	}
	t := &timeline{Trace: trace, Rows: rowsOf(trace)}
	if len(t.Rows) == 0 {
		return nil
	}
	for _, title := range trace.Threads {
		t.Lanes = append(t.Lanes, lane{Title: title})
	}
	for i, r := range t.Rows {
		t.Lanes[r.Thread].add(tick{row: r, Index: i, Column: i + 1}, len(t.Rows))
	}
	return t
}

func (l *lane) add(t tick, columns int) {
	l.Ticks = append(l.Ticks, t)
	switch t.Kind {
	case wholeCall:
		l.Bars = append(l.Bars, bar{Text: t.Text, Column: t.Column, Span: 1, Blamed: t.Blamed})
	case report.EventCall:
		l.Bars = append(l.Bars, bar{Text: t.Text, Column: t.Column, Span: columns - t.Index, Blamed: t.Blamed, Pending: true})
	case report.EventReturn:
		if len(l.Bars) > 0 {
			call := &l.Bars[len(l.Bars)-1]
			*call = bar{Text: t.Ended, Column: call.Column, Span: t.Column - call.Column + 1, Blamed: call.Blamed || t.Blamed}
		}
	}
}
