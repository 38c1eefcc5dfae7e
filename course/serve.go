package course

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/course/internal/dashboard"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/home"
	"lockstep/course/internal/queue"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/roster"
)

// ServeOptions are the flags of serve.
type ServeOptions struct {
	Place
	WorkerOptions
	PushOptions
	Listen, Reference string
	RequireTokens     bool
}

// server is what the parts of serve share.
type server struct {
	opts        ServeOptions
	class       atomic.Pointer[class] // replaced when its files change; Book and Hub stay the same
	mistake     atomic.Value          // a string: why the files cannot replace it, or ""
	coordinator *queue.Coordinator
	log         *log.Logger
}

// Serve runs the dashboard, and grades work as it comes, until ctx ends.
func Serve(ctx context.Context, stdout, stderr io.Writer, opts ServeOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	stamp := c.stamp() // now, so that an edit while the server starts is not missed
	jobs, err := queue.Open(ctx, c.Book)
	if err != nil {
		return err
	}
	defer jobs.Close()
	s := &server{opts: opts, log: log.New(stderr, "", log.LstdFlags)}
	if s.coordinator, err = jobs.Coordinate(queue.Scope{Course: c.Course}); err != nil {
		return err
	}
	routes := http.NewServeMux()
	takePushes, err := s.pushes(c, routes)
	if err != nil {
		return err
	}
	if err := s.follow(ctx, c); err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", opts.Listen)
	if err != nil {
		return fmt.Errorf("%w; name another address with --listen HOST:PORT", err)
	}
	defer listener.Close()
	pages := dashboard.Options{Book: c.Book, Class: s.members, Mistake: s.complaint, Queue: s.queue}
	if !opts.RequireTokens {
		pages.OwnerToken, pages.OwnerName = rand.Text(), whoIs("")
	}
	routes.Handle("/", dashboard.New(pages))
	work, err := opts.prepare(ctx, c.Book, jobs)
	if err != nil {
		return fmt.Errorf("%w\nTo see the dashboard without grading here, give --workers 0", err)
	}

	announce(stdout, listener.Addr(), pages)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return work(ctx) })
	group.Go(func() error { s.coordinator.Run(ctx, s.complain); return nil })
	group.Go(func() error { takePushes(ctx); return nil })
	group.Go(func() error { return s.watchFiles(ctx, stamp) })
	group.Go(func() error { return s.answer(ctx, listener, routes) })
	return group.Wait()
}

func announce(out io.Writer, listener net.Addr, pages dashboard.Options) {
	link, access := "http://"+listener.String()+"/", "Each visitor needs a token"
	if address, ok := listener.(*net.TCPAddr); ok && address.IP.IsUnspecified() {
		link = fmt.Sprintf("http://localhost:%d/", address.Port)
	}
	if pages.OwnerToken != "" {
		link, access = link+"?token="+pages.OwnerToken, "That link logs you in as "+pages.OwnerName+", so keep it to yourself. Others need a token"
	}
	fmt.Fprintf(out, "The dashboard is at %s\n%s, which `lockstep token add NAME` makes. Ctrl-C stops it.\n", link, access)
}

func (s *server) complain(err error) { s.log.Print(err) }

func (s *server) complaint() string {
	text, _ := s.mistake.Load().(string)
	return text
}

func (s *server) members() (*config.Course, []roster.Student) {
	c := s.class.Load()
	return c.Course, c.Students
}

func (s *server) queue(ctx context.Context) (dashboard.Queue, error) {
	c, state := s.class.Load(), s.coordinator.State()
	q := dashboard.Queue{Queued: max(0, state.Checks+state.Benches-state.Running), Running: state.Running}
	q.Notes = slices.Clone(c.groupNotes)
	for _, w := range state.Workers {
		q.Workers = append(q.Workers, dashboard.Worker{Name: w.Name, Version: w.Version, Slots: w.Slots, Seen: time.Now()})
	}
	err := c.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, a := range c.Assignments {
			if hold, held := regrading.Needed(c.Course, l, a); held {
				q.Notes = append(q.Notes, hold.String())
			}
		}
		return nil
	})
	return q, err
}

// follow makes c the class that is shown and graded.
func (s *server) follow(ctx context.Context, c *class) error {
	if err := c.useReference(s.opts.Reference); err != nil {
		return err
	}
	holds, err := regrading.Admit(ctx, c.Book, c.Course, c.Assignments)
	if err != nil {
		return err
	}
	for _, hold := range holds {
		s.log.Print(hold)
	}
	for _, note := range c.groupNotes {
		s.log.Print(note)
	}
	s.class.Store(c)
	s.coordinator.Follow(queue.Scope{Course: c.Course, Students: studentIDs(c.Students), Assignments: c.Assignments})
	return nil
}

// watchFiles follows the course's files. While one has a mistake, the last good course stands.
// It fails if the course moves to another gradebook, since whatever came into this one would be lost.
func (s *server) watchFiles(ctx context.Context, seen string) error {
	for polls := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-polls:
		}
		stamp := s.class.Load().stamp()
		if stamp == seen && s.complaint() == "" { // rename settles a complaint, and changes no file
			continue
		}
		seen = stamp
		switch err := s.reread(ctx); {
		case errors.Is(err, home.ErrForeign):
			return err
		case err == nil:
			s.mistake.Store("")
			s.log.Print("read the course again")
		case err.Error() != s.complaint():
			s.mistake.Store(err.Error())
			s.log.Printf("the course stays as it was: %v", err)
		}
	}
}

func (s *server) reread(ctx context.Context) error {
	old := s.class.Load()
	if err := home.Check(ctx, old.Dir, old.Book); err != nil {
		return err
	}
	c, err := s.opts.read()
	if err != nil {
		return err
	}
	c.Book, c.Hub = old.Book, old.Hub
	if err := c.checkIDs(ctx); err != nil {
		return err
	}
	return s.follow(ctx, c)
}

// stamp changes when one of the course's files does.
func (c *class) stamp() (stamp string) {
	names := []string{filepath.Join(c.Dir, config.File), filepath.Join(c.Dir, home.File), c.Roster, c.GitHubNames}
	for _, name := range append(names, assignments.Watched(c.Dir)...) {
		if info, err := os.Stat(name); err == nil {
			stamp += fmt.Sprintln(name, info.ModTime().UnixNano(), info.Size())
		}
	}
	return stamp
}

func (s *server) answer(ctx context.Context, listener net.Listener, routes http.Handler) error {
	web := &http.Server{Handler: routes, ErrorLog: s.log, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: time.Minute}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if err := web.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return web.Close()
}
