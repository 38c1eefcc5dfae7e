package dashboard

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"errors"
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/grader/render"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

//go:embed pages/*.html pages/*.css
var pageFiles embed.FS

//go:embed pages/script.js
var script string

// pagePolicy lets no script run but ours.
var pagePolicy = func() string {
	hash := sha256.Sum256([]byte(script))
	return "default-src 'none'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'; style-src 'unsafe-inline'; " +
		"img-src data:; connect-src 'self'; frame-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
}()

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"baseStyle": func() template.CSS { return template.CSS(render.BaseStyle) },
	"script":    func() template.JS { return template.JS(script) },
	"number":    number,
	"percent":   percent,
	"count":     english.Count,
	"short":     func(hash string) string { return hash[:min(len(hash), 10)] },
	"word":      word,
	"student":   studentAddress,
	"work":      workAddress,
	"version":   versionAddress,
	"report":    reportAddress,
	"download":  downloadAddress,
	"answer":    answerAddress,
	"case":      caseAddress,
}).ParseFS(pageFiles, "pages/*"))

// page is a template, what fills it, and what its forms do.
type page struct {
	name    string
	fill    func(*http.Request) (frame, error)
	actions actions
}

// frame is what every page has around its content.
type frame struct {
	Course      *config.Course // nil until the reader has logged in
	Page, Title string
	Content     any   // of the type that the page's template reads
	Revision    int64 // of the ledger that Content shows
	Reload      int   // after so many seconds, if set

	visitor
	Here    string
	Mistake string
	Draft   *draft // the form that has just been refused, or nil
}

// When writes a time in the course's zone.
func (f frame) When(t time.Time) string { return f.Course.Format(t) }

// notFound is an error that is the reader's, in a sentence.
type notFound string //nolint:errname // it reads as a status

func (e notFound) Error() string { return string(e) }

// serve shows a page, with the form that it has refused, if any.
func (d *dashboard) serve(w http.ResponseWriter, r *http.Request, p page, refused *draft) {
	f, err := p.fill(r)
	status := http.StatusOK
	if err != nil {
		f, p.name, status = d.problem(err), "problem", statusOf(err)
	} else if refused != nil {
		status = statusOf(refused.err)
	}
	f.Page, f.visitor, f.Here, f.Draft = p.name, visitorOf(r), withoutToken(r), refused
	if d.Mistake != nil {
		f.Mistake = d.Mistake()
	}
	show(w, status, p.name, f)
}

// raw serves what is no template. It must have written nothing if it fails.
func (d *dashboard) raw(serve func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := serve(w, r); err != nil {
			d.serve(w, r, page{fill: func(*http.Request) (frame, error) { return frame{}, err }}, nil)
		}
	})
}

func (d *dashboard) problem(err error) frame {
	course, _ := d.Class()
	return frame{Course: course, Title: http.StatusText(statusOf(err)), Content: err.Error()}
}

func statusOf(err error) int {
	_, missing := errors.AsType[notFound](err)
	_, refused := errors.AsType[*staff.Refusal](err)
	switch {
	case missing:
		return http.StatusNotFound
	case errors.Is(err, errForeignForm):
		return http.StatusForbidden
	case isConflict(err):
		return http.StatusConflict
	case refused:
		return http.StatusUnprocessableEntity
	}
	return http.StatusInternalServerError
}

func show(w http.ResponseWriter, status int, name string, f frame) {
	var page bytes.Buffer
	if err := templates.ExecuteTemplate(&page, name+".html", f); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	send(w, status, &page)
}

func send(w http.ResponseWriter, status int, page *bytes.Buffer) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = page.WriteTo(w) // a reader who has left needs no answer
}

// address is a relative link. Ids go in its query, where no character of theirs is special.
// changes are pairs of a key and a value, and an empty value removes its key.
func address(page string, query url.Values, changes ...string) string {
	changed := url.Values{}
	maps.Copy(changed, query)
	for i := 0; i < len(changes); i += 2 {
		if changed.Set(changes[i], changes[i+1]); changes[i+1] == "" {
			changed.Del(changes[i])
		}
	}
	if len(changed) == 0 {
		return "./" + page
	}
	return "./" + page + "?" + changed.Encode()
}

func studentAddress(id string) string { return address("student", nil, "id", id) }

func workAddress(student, assignment string) string {
	return address("work", nil, "student", student, "assignment", assignment)
}

// versionAddress shows a certain submission or written answer.
func versionAddress(student, assignment string, id int64) string {
	return address("work", nil, "student", student, "assignment", assignment, "show", decimal(id)) + "#v" + decimal(id)
}

func reportAddress(student string, submission int64) string {
	return address("report", nil, "student", student, "submission", decimal(submission))
}

func downloadAddress(student string, submission int64) string {
	return address("download", nil, "student", student, "submission", decimal(submission))
}

func answerAddress(student string, id int64) string {
	return address("answer", nil, "student", student, "answer", decimal(id))
}

func caseAddress(code, student string) string {
	return address("case", nil, "code", code, "student", student)
}

func decimal(id int64) string { return strconv.FormatInt(id, 10) }

func number(points float64) string { return strconv.FormatFloat(exercise.Round(points), 'f', -1, 64) }

func percent(part, whole int) float64 {
	return exercise.Round(100 * float64(part) / float64(max(whole, 1)))
}

func word(status scoring.Status) string {
	switch status {
	case scoring.Needless:
		return "not graded"
	case tooLate:
		return "too late"
	}
	return string(status)
}
