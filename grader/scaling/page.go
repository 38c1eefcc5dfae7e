package scaling

import (
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/english"
)

type page struct {
	BaseStyle       template.CSS
	Summary, Legend string
	Galleries       []gallery
	Sections        []section
}

// gallery has the plots of one workload.
type gallery struct {
	Subject  string
	Pictures []picture
}

type picture struct {
	Sheet      sheet
	Name, File string
	Download   template.URL
}

// section has the tables of one exercise.
type section struct {
	Exercise string
	Trouble  report.Status // empty for a pass, which would look like a grade
	Tables   []table
	Remarks  []string
}

// WriteHTML writes a page that needs no other file, with the plots and the tables.
func WriteHTML(w io.Writer, results []Result) error {
	all := page{BaseStyle: template.CSS(render.BaseStyle), Summary: english.Count(len(results), "exercise"), Legend: Legend}
	for _, row := range plots(results) {
		g := gallery{Subject: row[0].heading()}
		for _, p := range row {
			var svg strings.Builder
			if err := p.WriteSVG(&svg); err != nil {
				return err
			}
			download := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString([]byte(svg.String()))
			g.Pictures = append(g.Pictures, picture{arrange(pagePalette, []Plot{p}), p.Name(), FileName(p.Name()), template.URL(download)})
		}
		all.Galleries = append(all.Galleries, g)
	}
	for _, r := range results {
		s := section{Exercise: r.Exercise, Tables: r.tables(), Remarks: r.remarks()}
		if r.Status != report.Pass {
			s.Trouble = r.Status
		}
		all.Sections = append(all.Sections, s)
	}
	return templates.ExecuteTemplate(w, "page.tmpl", all)
}
