// Package lazy follows the textbook, with the function forms of the atomics and locks of its own.
package lazy

import "math"

type Set struct{ head *entry }

func New() *Set {
	return &Set{head: newEntry(math.MinInt, newEntry(math.MaxInt, nil))}
}

func (s *Set) Add(key int) bool {
	return s.update(key, func(pred, curr *entry) bool {
		if curr.key == key {
			return false
		}
		pred.link(newEntry(key, curr))
		return true
	})
}

func (s *Set) Remove(key int) bool {
	return s.update(key, func(pred, curr *entry) bool {
		if curr.key != key {
			return false
		}
		curr.kill()
		pred.link(curr.successor())
		return true
	})
}

func (s *Set) Contains(key int) bool {
	curr := s.head
	for curr.key < key {
		curr = curr.successor()
	}
	return curr.key == key && curr.alive()
}

func (s *Set) update(key int, change func(pred, curr *entry) bool) (changed bool) {
	for valid := false; !valid; {
		pred := s.head
		curr := pred.successor()
		for curr.key < key {
			pred, curr = curr, curr.successor()
		}
		pred.lock()
		curr.lock()
		if valid = pred.alive() && curr.alive() && pred.successor() == curr; valid {
			changed = change(pred, curr)
		}
		pred.unlock()
		curr.unlock()
	}
	return changed
}
