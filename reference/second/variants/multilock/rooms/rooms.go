// Package rooms has a turnstile. Whoever must wait for the rooms to empty keeps it, and so holds up all newcomers.
package rooms

import "sync"

type Rooms struct {
	turnstile, mu sync.Mutex
	empty         *sync.Cond
	current, n    int
}

func New(rooms int) *Rooms {
	r := &Rooms{}
	r.empty = sync.NewCond(&r.mu)
	return r
}

func (r *Rooms) Enter(room int) {
	r.turnstile.Lock()
	r.mu.Lock()
	for r.n > 0 && r.current != room {
		r.empty.Wait()
	}
	r.current = room
	r.n++
	r.mu.Unlock()
	r.turnstile.Unlock()
}

func (r *Rooms) Exit(int) {
	r.mu.Lock()
	r.n--
	if r.n == 0 {
		r.empty.Signal()
	}
	r.mu.Unlock()
}
