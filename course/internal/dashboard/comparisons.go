package dashboard

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"lockstep/course/internal/similar"
)

// comparisons keeps the last search for similar work in each exercise. One takes longer than a page
// may, so it runs apart from the request that asks for it.
type comparisons struct {
	mu      sync.Mutex
	last    map[string]*comparison
	running sync.Mutex // they take turns, and leave the other cores to grading
}

// comparison may be read, but for its class, only once done is closed.
type comparison struct {
	class  *class
	done   chan struct{}
	at     time.Time
	result *similar.Result
	err    error
}

func (c *comparison) ends(within time.Duration) bool {
	select {
	case <-c.done:
		return true
	default:
	}
	select {
	case <-c.done:
		return true
	case <-time.After(within):
		return false
	}
}

// outdated reports whether work on an exercise, the course or the roster has changed since c began.
func (c *comparison) outdated(now *class, of column) bool {
	return c.class.given != now.given || !slices.EqualFunc(c.class.rows, now.rows, func(a, b *row) bool {
		return a.ID == b.ID && a.cells[of.index].latest == b.cells[of.index].latest
	})
}

// comparison gives the last of an exercise. It starts one if there is none, or if again is set and none is under way.
func (d *dashboard) comparison(c *class, exercise string, again bool) *comparison {
	all := &d.comparisons
	all.mu.Lock()
	defer all.mu.Unlock()
	if last := all.last[exercise]; last != nil && (!again || !last.ends(0)) {
		return last
	}
	next := &comparison{class: c, done: make(chan struct{}), at: time.Now()}
	all.last[exercise] = next
	go func() {
		all.running.Lock()
		defer all.running.Unlock()
		defer close(next.done)
		defer func() { // as net/http does for a handler: no student's file may end the server
			if fault := recover(); fault != nil {
				next.err = fmt.Errorf("comparing %s broke down: %v", exercise, fault)
			}
		}()
		next.result, next.err = similar.Class{Course: c.given, Book: d.Book, Students: c.roster}.Find(context.Background(), exercise)
	}()
	return next
}
