package timed

import (
	"sync/atomic"
	"time"
)

// start holds threads back until all of them are running. They spin, because waking a sleeping
// thread can take a good part of a slice.
type start struct {
	missing atomic.Int64
	began   time.Time
	open    atomic.Bool
	opened  chan struct{}
}

func newStart(threads int) *start {
	s := &start{opened: make(chan struct{})}
	s.missing.Store(int64(threads))
	return s
}

// await returns the time at which the last thread arrived.
func (s *start) await() time.Time {
	if s.missing.Add(-1) == 0 {
		s.began = time.Now()
		s.open.Store(true)
		close(s.opened)
	}
	for !s.open.Load() {
		work(1)
	}
	return s.began
}

// time is await for an onlooker, who sleeps.
func (s *start) time() time.Time {
	<-s.opened
	return s.began
}
