// Package coarse lets lookups share the lock, and has no sentinels.
package coarse

import "sync"

type cell struct {
	key  int
	rest *cell
}

type Set struct {
	sync.RWMutex
	first *cell
}

func New() *Set { return new(Set) }

func seek(link **cell, key int) (at **cell, found bool) {
	if *link != nil && (*link).key < key {
		return seek(&(*link).rest, key)
	}
	return link, *link != nil && (*link).key == key
}

func (s *Set) Add(key int) bool {
	s.Lock()
	defer s.Unlock()
	at, found := seek(&s.first, key)
	if !found {
		*at = &cell{key, *at}
	}
	return !found
}

func (s *Set) Remove(key int) bool {
	s.Lock()
	defer s.Unlock()
	at, found := seek(&s.first, key)
	if found {
		*at = (*at).rest
	}
	return found
}

func (s *Set) Contains(key int) bool {
	s.RLock()
	defer s.RUnlock()
	_, found := seek(&s.first, key)
	return found
}
