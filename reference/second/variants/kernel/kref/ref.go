// Package kref is a wait-free count: zero is only a proposal, and a high bit makes it final.
package kref

import "sync/atomic"

const dead = 1 << 62

type sticky struct{ word uint64 }

func New() *sticky { return &sticky{word: 1} }

func (s *sticky) Get() { s.TryGet() }

func (s *sticky) TryGet() bool { return atomic.AddUint64(&s.word, 1)&dead == 0 }

func (s *sticky) Put() bool {
	return atomic.AddUint64(&s.word, ^uint64(0)) == 0 && atomic.CompareAndSwapUint64(&s.word, 0, dead)
}
