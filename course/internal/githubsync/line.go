package githubsync

import (
	"time"

	"golang.org/x/time/rate"
)

const (
	// A student's pushes are fetched at once up to pushBurst, and then together, every pushPace.
	// None is lost, and nobody can use up the class's requests.
	pushBurst = 10
	pushPace  = 30 * time.Second
)

// line is a student's place in the queue for fetching. However often they push, they have one.
type line struct {
	ticket    int // 0 unless they are waiting
	announced bool
	thorough  bool
	busy      bool
	pushedAt  time.Time // as of the last sweep
	pace      *rate.Limiter
	backoff
}

// backoff spaces out the tries at something that keeps failing.
type backoff struct {
	failures  int
	notBefore time.Time
}

func (b *backoff) fail(now time.Time) {
	b.notBefore = now.Add(min(time.Hour, 5*time.Second<<min(b.failures, 10)))
	b.failures++
}

func (s *Service) enqueue(student string, announced bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := s.lines[student]
	if l == nil {
		l = &line{pace: rate.NewLimiter(rate.Every(pushPace), pushBurst)}
		s.lines[student] = l
	}
	if l.ticket == 0 {
		s.tickets++
		l.ticket = s.tickets
	}
	if announced { // the push may have mended what failed
		l.announced, l.notBefore = true, time.Time{}
	} else {
		l.thorough = true
	}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// pushedAgain reports whether a sweep has found a later push than the sweep before it.
func (s *Service) pushedAgain(student string, at time.Time) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := s.lines[student]
	before := l.pushedAt
	l.pushedAt = at
	return !before.IsZero() && at.After(before)
}

// take gives whoever has waited longest, those with a known push first, or "" if nobody is waiting.
func (s *Service) take(now time.Time) (student string, thorough bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var first *line
	for name, l := range s.lines {
		if l.ticket == 0 || l.busy || now.Before(l.notBefore) || l.announced && l.pace.TokensAt(now) < 1 {
			continue
		}
		if first == nil || l.announced && !first.announced || l.announced == first.announced && l.ticket < first.ticket {
			student, first = name, l
		}
	}
	if first == nil {
		return "", false
	}
	if thorough = first.thorough; first.announced {
		first.pace.AllowN(now, 1)
	}
	first.ticket, first.announced, first.thorough, first.busy = 0, false, false, true
	return student, thorough
}
