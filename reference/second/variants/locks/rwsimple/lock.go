// Package rwsimple is the lock of Courtois, Heymans and Parnas (1971): the first reader in takes the
// writers' mutex for all, and the last one out gives it back.
package rwsimple

import "sync"

type Room struct {
	door, room sync.Mutex
	readers    int
}

func New(int) *Room { return new(Room) }

func (r *Room) RLock(int) {
	r.door.Lock()
	if r.readers++; r.readers == 1 {
		r.room.Lock()
	}
	r.door.Unlock()
}

func (r *Room) RUnlock(int) {
	r.door.Lock()
	if r.readers--; r.readers == 0 {
		r.room.Unlock()
	}
	r.door.Unlock()
}

func (r *Room) Lock(int)   { r.room.Lock() }
func (r *Room) Unlock(int) { r.room.Unlock() }
