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
// content; the scripts only move a cursor through it, and lay out the nodes. replayCommand goes before each token,
// and trail at the top, on a page that is part of a site.
func HTML(w io.Writer, r report.Report, replayCommand string, trail ...Link) error {
	page, err := parsePage(replayCommand, trail)
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

func parsePage(replayCommand string, trail []Link) (*template.Template, error) {
	return template.New("page.html").Funcs(template.FuncMap{
		"caveats":       caveats,
		"exerciseScore": exerciseScore,
		"exhibits":      exhibits,
		"triumph":       triumph,
		"findings":      findings,
		"speed":         speed,
		"harmless":      harmless,
		"legend":        legend,
		"listings":      listings,
		"quoted":        quoted,
		"stretches":     stretches,
		"takings":       takings,
		"unlisted":      unlisted,
		"measure":       measure,
		"brief":         report.Site.Brief,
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
}
