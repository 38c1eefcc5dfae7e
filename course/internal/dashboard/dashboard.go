// Package dashboard shows a class to its staff in a browser. It only reads the gradebook. Pages
// are rendered on the server, by templates that escape all text; only a report has a script.
package dashboard

import (
	"context"
	"net/http"
	"sync"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// Options says what a dashboard shows, and to whom.
type Options struct {
	Book *gradebook.Book
	// Class gives the course and its roster as they are now. A course that has changed must be a
	// new value.
	Class func() (*config.Course, []roster.Student)
	// Queue, if set, tells what is being graded.
	Queue func(context.Context) (Queue, error)
	// OwnerToken, if set, opens the pages as a staff token in the gradebook does.
	OwnerToken string
}

type dashboard struct {
	Options

	mu     sync.Mutex
	latest *class
}

// New makes the handler of all pages. They lie side by side and link by relative addresses, so a
// proxy may put them under any path.
func New(opts Options) http.Handler {
	d := &dashboard{Options: opts, latest: &class{}}
	pages := http.NewServeMux()
	pages.Handle("GET /{$}", d.page("class", d.classPage))
	pages.Handle("GET /exercises", d.page("exercises", d.exercisesPage))
	pages.Handle("GET /student", d.page("student", d.studentPage))
	pages.Handle("GET /queue", d.page("queue", d.queuePage))
	pages.HandleFunc("GET /report", d.serveReport)
	pages.HandleFunc("POST /logout", logOut)
	pages.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) { d.fail(w, r, notFound("There is no such page.")) })
	guarded := http.NewCrossOriginProtection().Handler(d.guard(pages))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		guarded.ServeHTTP(w, r)
	})
}
