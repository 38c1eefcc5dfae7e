package githubapi

import (
	"context"
	"sync"
	"time"
)

// Clock lets a test pass hours of waiting at once.
type Clock interface {
	Now() time.Time
	Sleep(ctx context.Context, d time.Duration) error
}

type realClock struct{}

func (realClock) Now() time.Time { return time.Now() }

func (realClock) Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}

const (
	githubWritesPerHour = 500
	// burst is the most writes that one push needs. They go out together, and a longer run of
	// writes goes at one a second, which stays below GitHub's 80 a minute.
	burst    = 4
	longWait = 10 * time.Second
	// window is an hour, and a margin for a request that was slow to arrive.
	window = time.Hour + 5*time.Second
)

// pacer keeps the requests of all goroutines within GitHub's limits.
type pacer struct {
	clock   Clock
	perHour int
	waiting func(time.Duration, string)

	mu     sync.Mutex
	held   time.Time   // no request goes out before this
	barred time.Time   // nor any write before this
	steady time.Time   // when the next write would go, had all been evenly spaced
	writes []time.Time // those within the window, oldest first
}

func (p *pacer) wait(ctx context.Context, isWrite bool) error {
	for {
		delay, why := p.take(isWrite)
		if delay <= 0 {
			return nil
		}
		if delay >= longWait {
			p.waiting(delay, why)
		}
		if err := p.clock.Sleep(ctx, delay); err != nil {
			return err
		}
	}
}

// take counts a request as sent, or says how long to wait before asking again.
func (p *pacer) take(isWrite bool) (delay time.Duration, why string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.clock.Now()
	if p.held.After(now) || !isWrite {
		return p.held.Sub(now), "GitHub has asked for a pause"
	}
	if p.barred.After(now) {
		return p.barred.Sub(now), "GitHub lets nothing more be made for now"
	}
	if p.left(now) == 0 {
		return p.writes[0].Add(window).Sub(now), "this hour's writes are used up"
	}
	gap := time.Second * githubWritesPerHour / time.Duration(max(p.perHour, githubWritesPerHour))
	if p.steady.Before(now) {
		p.steady = now
	}
	if early := p.steady.Sub(now) - (burst-1)*gap; early > 0 {
		return early, ""
	}
	p.steady, p.writes = p.steady.Add(gap), append(p.writes, now)
	return 0, ""
}

func (p *pacer) left(now time.Time) int {
	for len(p.writes) > 0 && now.Sub(p.writes[0]) >= window {
		p.writes = p.writes[1:]
	}
	return p.perHour - len(p.writes)
}

func (p *pacer) hold(d time.Duration, onlyWrites bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	end := &p.held
	if onlyWrites {
		end = &p.barred
	}
	if until := p.clock.Now().Add(d); until.After(*end) {
		*end = until
	}
}

// SpareWrites is how many writes may go to things that can wait. Half of each hour's are kept
// for those that cannot.
func (c *Client) SpareWrites() int {
	c.pace.mu.Lock()
	defer c.pace.mu.Unlock()
	return max(0, c.pace.left(c.Clock.Now())-c.pace.perHour/2)
}
