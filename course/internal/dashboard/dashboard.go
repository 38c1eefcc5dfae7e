// Package dashboard is where a course's staff work in a browser: they read what was handed in, mark
// it, and record decisions. Pages are rendered on the server, by templates that escape all text.
// Each form goes back to its own page, and the script only adds keys and saves reloads.
package dashboard

import (
	"context"
	"crypto/rand"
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
	// Mistake, if set, says why Class is not what the course's files hold now, or gives "".
	Mistake func() string
	// Queue, if set, tells what is being graded.
	Queue func(context.Context) (Queue, error)
	// OwnerToken, if set, opens the pages as a staff token in the gradebook does, under OwnerName.
	OwnerToken, OwnerName string
}

type dashboard struct {
	Options
	passKey string // signs the passes of this run

	mu     sync.Mutex
	latest *class

	desks       desks
	findings    sync.Map // a []finding for the id of each report that has been read
	comparisons comparisons
}

// New makes the handler of all pages. They lie side by side and link by relative addresses, so a
// proxy may put them under any path.
func New(opts Options) http.Handler {
	d := &dashboard{Options: opts, passKey: rand.Text(), latest: &class{}, comparisons: comparisons{last: map[string]*comparison{}}, desks: desks{open: map[string]desk{}}}
	pages := http.NewServeMux()
	route := func(pattern string, p page) {
		pages.HandleFunc("GET "+pattern, func(w http.ResponseWriter, r *http.Request) { d.serve(w, r, p, nil) })
		pages.HandleFunc("POST "+pattern, func(w http.ResponseWriter, r *http.Request) { d.take(w, r, p) })
	}
	route("/{$}", page{"class", d.classPage, nil})
	route("/exercises", page{"exercises", d.exercisesPage, nil})
	route("/student", page{"student", d.studentPage, d.decisions(nil)})
	route("/work", page{"work", d.workPage, d.decisions(actions{"mark": d.mark, "comment": d.comment, "uncomment": d.uncomment})})
	route("/marking", page{"marking", d.markingPage, actions{"release": release}})
	route("/unread", page{"unread", d.unreadPage, nil})
	route("/case", page{"case", d.casePage, actions{"assign": d.assign, "dismiss": d.dismiss}})
	route("/similar", page{"similar", d.similarPage, actions{"compare": d.compareAgain}})
	route("/pair", page{"pair", d.pairPage, nil})
	route("/queue", page{"queue", d.queuePage, nil})
	pages.Handle("GET /next", d.raw(d.serveNext))
	pages.Handle("GET /report", d.raw(d.serveReport))
	pages.Handle("GET /download", d.raw(d.serveDownload))
	pages.Handle("GET /answer", d.raw(d.leadToAnswer))
	pages.HandleFunc("POST /logout", logOut)
	pages.Handle("/", d.raw(func(http.ResponseWriter, *http.Request) error { return notFound("There is no such page.") }))
	// Another port of the same host is another origin, though SameSite lets the cookie come from it.
	guarded := http.NewCrossOriginProtection().Handler(d.guard(pages))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", pagePolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		if d.hasPass(r) {
			d.raw(d.serveAnswer).ServeHTTP(w, r)
		} else {
			guarded.ServeHTTP(w, r)
		}
	})
}
