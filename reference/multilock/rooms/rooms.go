// Package rooms is group mutual exclusion, in which the rooms that are wanted take turns.
package rooms

import "sync"

type line struct {
	waiting  int
	openings int // a waiter is inside once this has changed
	opened   sync.Cond
}

// Rooms is a monitor. Invariant: if anybody is waiting, somebody is inside.
type Rooms struct {
	mu      sync.Mutex
	open    int
	inside  int // counts those who have been let in and are yet to wake
	waiting int
	lines   []line
}

// New returns so many empty rooms.
func New(rooms int) *Rooms {
	r := &Rooms{lines: make([]line, rooms)}
	for i := range r.lines {
		r.lines[i].opened.L = &r.mu
	}
	return r
}

// Enter joins the open room only while nobody is waiting.
func (r *Rooms) Enter(room int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.inside == 0 || r.open == room && r.waiting == 0 {
		r.open = room
		r.inside++
		return
	}
	l := &r.lines[room]
	l.waiting++
	r.waiting++
	for seen := l.openings; l.openings == seen; {
		l.opened.Wait()
	}
}

// Exit has the last one out open the next room that is wanted, going round.
func (r *Rooms) Exit(room int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.inside--
	for r.inside == 0 && r.waiting > 0 {
		r.open = (r.open + 1) % len(r.lines)
		l := &r.lines[r.open]
		r.inside, r.waiting, l.waiting = l.waiting, r.waiting-l.waiting, 0
		l.openings++
		l.opened.Broadcast()
	}
}
