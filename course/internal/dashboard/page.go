package dashboard

import (
	"bytes"
	"embed"
	"errors"
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/internal/exercise"
)

//go:embed pages
var pageFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"baseStyle": func() template.CSS { return template.CSS(render.BaseStyle) },
	"number":    number,
	"percent":   percent,
	"short":     func(hash string) string { return hash[:min(len(hash), 10)] },
	"word":      word,
	"student":   studentAddress,
	"report":    reportAddress,
}).ParseFS(pageFiles, "pages/*"))

// frame is what every page has around its content.
type frame struct {
	Course      *config.Course // nil until the reader has logged in
	Page, Title string
	Staff       string
	Content     any // of the type that the page's template reads
}

// When writes a time in the course's zone.
func (f frame) When(t time.Time) string { return f.Course.Format(t) }

// notFound is an error that is the reader's, in a sentence.
type notFound string //nolint:errname // it reads as a status

func (e notFound) Error() string { return string(e) }

// page serves a template, whose title and content fill gives.
func (d *dashboard) page(name string, fill func(*http.Request) (frame, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f, err := fill(r)
		if err != nil {
			d.fail(w, r, err)
			return
		}
		f.Page, f.Staff = name, staffOf(r)
		show(w, http.StatusOK, name, f)
	})
}

func (d *dashboard) fail(w http.ResponseWriter, r *http.Request, err error) {
	status := http.StatusInternalServerError
	if _, ok := errors.AsType[notFound](err); ok {
		status = http.StatusNotFound
	}
	course, _ := d.Class()
	show(w, status, "problem", frame{Course: course, Title: http.StatusText(status), Staff: staffOf(r), Content: err.Error()})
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

func reportAddress(student string, submission int64) string {
	return address("report", nil, "student", student, "submission", strconv.FormatInt(submission, 10))
}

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
