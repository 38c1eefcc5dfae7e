package githubsync

import (
	"cmp"
	"context"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
)

const (
	lookEvery = 50 * time.Millisecond
	// scarcePace is the least time between one student's results once writes are scarce.
	scarcePace = 10 * time.Minute
	// writesPerResult is the most that one takes: an issue, its comment and a status.
	writesPerResult = 3
)

// urgency ranks notices, the most urgent first.
type urgency int

const (
	newestResult urgency = iota
	receipt
	olderResult
	nothing
)

func urgencyOf(n *notice) urgency {
	switch {
	case n == nil:
		return nothing
	case n.newest:
		return newestResult
	case n.state == githubapi.Pending:
		return receipt
	}
	return olderResult
}

// creditor is a student in the queue for posting.
type creditor struct {
	student  string
	stale    bool // owed and expects have to be worked out again
	owed     urgency
	expects  bool // a result is owed, or on its way
	answered time.Time
	backoff
}

// poster decides whose turn it is to be posted to.
type poster struct {
	course    *config.Course
	revision  int64
	creditors []*creditor
	known     map[string]bool
}

func (p *poster) add(keys ...string) {
	for _, key := range keys {
		if !p.known[key] {
			p.creditors, p.known[key] = append(p.creditors, &creditor{student: key, stale: true}), true
		}
	}
}

func (s *Service) postAll(ctx context.Context) {
	var p poster
	for polls := time.Tick(lookEvery); ctx.Err() == nil; {
		s.mu.Lock()
		collected := s.collected
		s.collected = map[string]bool{}
		s.mu.Unlock()
		r := s.room()
		if err := p.update(ctx, r, collected); err != nil {
			s.complain(ctx, "posting", err)
			_ = r.Hub.Clock.Sleep(ctx, 5*time.Second) // the loop sees an end
		} else if c := p.next(r); c != nil {
			s.post(ctx, r, c)
			continue
		}
		select {
		case <-ctx.Done():
		case <-polls:
		}
	}
}

func (s *Service) post(ctx context.Context, r Room, c *creditor) {
	c.stale = true
	sent, err := r.postNext(ctx, c.student, true, func(n *notice) bool { return urgencyOf(n) <= c.owed })
	if err != nil {
		s.complain(ctx, "posting to "+c.student, err)
		c.fail(r.Hub.Clock.Now())
	} else if c.backoff = (backoff{}); sent != nil && sent.Newest {
		c.answered = r.Hub.Clock.Now()
	}
}

func (p *poster) update(ctx context.Context, r Room, collected map[string]bool) error {
	if p.course != r.Course {
		keys, err := r.Repositories(ctx, r.ids())
		if err != nil {
			return err
		}
		*p = poster{course: r.Course, known: map[string]bool{}}
		p.add(keys...)
	}
	for key := range collected {
		if gradebook.IsTeam(key) { // it may have been published since
			p.add(key)
		}
	}
	for _, c := range p.creditors {
		c.stale = c.stale || collected[c.student]
	}
	err := r.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, c := range p.creditors {
			c.stale = c.stale || l.Revision() != p.revision && l.ChangedSince(anyMember(l, c.student), p.revision)
		}
		p.revision = l.Revision()
		return nil
	})
	for _, c := range p.creditors {
		if c.stale && err == nil {
			var a arrears
			a, err = r.arrears(ctx, c.student, true)
			c.owed, c.stale = urgencyOf(a.next()), err != nil
			c.expects = a.grading || c.owed == newestResult
		}
	}
	return err
}

// next picks the most urgent notice, of whoever had a result longest ago. Anything but a newest
// result waits while the writes that are left may be needed for those.
func (p *poster) next(r Room) *creditor {
	now, spare := r.Hub.Clock.Now(), r.Hub.SpareWrites()
	var ready []*creditor
	needed := 0
	for _, c := range p.creditors {
		if c.expects {
			needed += writesPerResult
		}
		if c.owed != nothing && !now.Before(c.notBefore) && (spare > 0 || now.Sub(c.answered) >= scarcePace) {
			ready = append(ready, c)
		}
	}
	if len(ready) == 0 {
		return nil
	}
	first := slices.MinFunc(ready, func(a, b *creditor) int { return cmp.Or(cmp.Compare(a.owed, b.owed), a.answered.Compare(b.answered)) })
	if first.owed != newestResult && spare <= needed {
		return nil
	}
	return first
}
