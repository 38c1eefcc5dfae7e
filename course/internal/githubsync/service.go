package githubsync

import (
	"context"
	"errors"
	"iter"
	"log"
	"net/http"
	"sync"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/scoring"
	"lockstep/internal/tty"
)

const (
	collectors = 4
	// skew allows for GitHub's clock, and for a feed that lags.
	skew = time.Minute
	// rounds is the time for each student in which the whole class is looked at, news or no news.
	rounds = 12 * time.Second
)

// Service takes pushes as they come, and posts results as they appear. What it keeps in memory is
// only whose turn it is.
type Service struct {
	room  func() Room // as the course's files stand now
	log   *log.Logger
	wake  chan struct{}
	watch githubapi.Watch // belongs to the one goroutine that sweeps

	mu        sync.Mutex
	lines     map[string]*line
	tickets   int
	collected map[string]bool // since the poster last asked
}

// NewService makes a service, which does nothing until it is run.
func NewService(room func() Room, logger *log.Logger) *Service {
	return &Service{room: room, log: logger, wake: make(chan struct{}, collectors), lines: map[string]*line{}, collected: map[string]bool{}}
}

// Webhook gives the handler of GitHub's deliveries.
func (s *Service) Webhook(secret string) (http.Handler, error) {
	return githubapi.Webhook(secret, func(ctx context.Context, d githubapi.Delivery) (bool, error) {
		news, err := s.keep(ctx, d)
		if err != nil {
			s.complain(ctx, "a webhook", err)
		}
		return news, err
	})
}

func (s *Service) keep(ctx context.Context, d githubapi.Delivery) (news bool, err error) {
	r := s.room()
	var student, assignment string
	if err := r.Book.DB.QueryRowContext(ctx, `SELECT student, '' FROM github_repos WHERE repo = $1
		UNION ALL SELECT team, assignment FROM github_team_repos WHERE repo = $1`, d.Repo).Scan(&student, &assignment); err != nil {
		return false, unlessAbsent(err)
	} else if assignment != "" {
		student = teamKey(student, assignment)
	}
	if now := r.Hub.Clock.Now(); d.Push.At.IsZero() || d.Push.At.After(now) {
		d.Push.At = now
	}
	// The push of a student who has left the roster is kept too, in case they come back.
	if news, err = r.hear(ctx, d.Repo, d.Push); news && r.enrols(ctx, student) {
		s.enqueue(student, true)
	}
	return news, err
}

func (s *Service) complain(ctx context.Context, about string, err error) {
	if ctx.Err() == nil {
		s.log.Print(tty.Line(about + ": " + err.Error()))
	}
}

// Run works until ctx ends. It asks GitHub for pushes that it has not heard of at once, and then
// at an interval.
func (s *Service) Run(ctx context.Context, interval time.Duration) {
	var parts sync.WaitGroup
	defer parts.Wait()
	for range collectors {
		parts.Go(func() { s.collectAll(ctx) })
	}
	parts.Go(func() { s.postAll(ctx) })
	for sweeps := time.Tick(interval); ctx.Err() == nil; {
		if err := s.sweep(ctx); err != nil {
			s.complain(ctx, "looking for pushes", err)
		}
		select {
		case <-ctx.Done():
		case <-sweeps:
		}
	}
}

// sweep queues whoever may have work that the gradebook lacks.
func (s *Service) sweep(ctx context.Context) error {
	r := s.room()
	homes, err := r.homes(ctx)
	if err != nil {
		return err
	}
	names := map[int64]string{}
	for _, h := range homes {
		names[h.id] = h.name
	}
	if err := r.Hub.Look(ctx, &s.watch, names); err != nil {
		return err
	}
	return r.Book.View(ctx, func(l *gradebook.Ledger) error {
		for student, h := range homes {
			if pushedAt := s.watch.PushedAt[h.id]; r.behind(l, student, pushedAt) {
				if s.enqueue(student, false); s.pushedAgain(student, pushedAt) {
					s.enqueue(student, true)
				}
			}
		}
		return nil
	})
}

// fetchesOf gives the assignments that a repository is for, each with its last fetch or nil.
func (r Room) fetchesOf(l *gradebook.Ledger, key string) iter.Seq2[*config.Assignment, *gradebook.Fetch] {
	id, assignment, isTeam := splitKey(key)
	return func(yield func(*config.Assignment, *gradebook.Fetch) bool) {
		for i := range r.Course.Assignments {
			if a := &r.Course.Assignments[i]; (!isTeam || a.ID == assignment) && !yield(a, l.Record(id).Fetches[a.ID]) {
				return
			}
		}
	}
}

func (r Room) behind(l *gradebook.Ledger, student string, pushedAt time.Time) bool {
	now := r.Hub.Clock.Now()
	for a, f := range r.fetchesOf(l, student) {
		window := scoring.DatesOf(r.Course, l, anyMember(l, student), a).Window
		if f == nil || f.Problem != "" || len(f.Exercises) != len(a.Exercises) || f.AnswersLeft && len(a.Manual) > 0 ||
			pushedAt.IsZero() || f.Reached.Before(pushedAt.Add(skew)) ||
			window.ClosedAt(now) && !window.ClosedAt(f.Reached) || // only a fetch after that makes a score final
			now.Sub(f.Reached) > rounds*time.Duration(len(r.Students)) {
			return true
		}
	}
	return false
}

func (s *Service) collectAll(ctx context.Context) {
	for polls := time.Tick(time.Second); ctx.Err() == nil; {
		r := s.room()
		if student, thorough := s.take(r.Hub.Clock.Now()); student != "" {
			s.collect(ctx, r, student, thorough)
			continue
		}
		select {
		case <-ctx.Done():
		case <-s.wake:
		case <-polls:
		}
	}
}

func (s *Service) collect(ctx context.Context, r Room, student string, thorough bool) {
	err := r.collect(ctx, &intake.Collector{Course: r.Course, Book: r.Book, Assignments: r.Course.Assignments}, student, thorough)
	if err == nil {
		err = r.Book.View(ctx, func(l *gradebook.Ledger) error { return r.fetchProblem(l, student) })
	}
	s.mu.Lock()
	l := s.lines[student]
	l.busy, s.collected[student] = false, true
	if err == nil {
		l.backoff = backoff{}
	} else if !l.announced {
		l.fail(r.Hub.Clock.Now())
	}
	s.mu.Unlock()
	if err != nil && r.enrols(ctx, student) {
		s.complain(ctx, student, err)
		s.enqueue(student, false)
	}
}

func (r Room) fetchProblem(l *gradebook.Ledger, student string) error {
	for _, f := range r.fetchesOf(l, student) {
		if f != nil && f.Problem != "" {
			return errors.New(f.Problem)
		}
	}
	return nil
}
