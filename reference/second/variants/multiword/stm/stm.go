// Package stm is TL2 with locks that can be taken away: writes are buffered, a version clock makes
// each read cheap to check, and a committer that is in the way for too long is aborted.
package stm

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A fate is 0 while its commit goes on, -1 if that has failed, and otherwise the commit's version.
type record struct {
	fate                  *atomic.Int64
	old, oldVersion, next int64
}

type STM struct {
	clock   atomic.Int64
	records []atomic.Pointer[record]
	logs    sync.Pool
}

type write struct{ word, value int }

type log struct {
	reads  []int
	writes []write
}

type Transaction interface {
	Read(int) (int, bool)
	Write(int, int) bool
	Commit() bool
	Abort()
}

type txn struct {
	*STM
	*log
	start int64
}

func New(n int) *STM {
	s := &STM{records: make([]atomic.Pointer[record], n)}
	s.logs.New = func() any { return new(log) }
	return s
}

func (s *STM) Begin() Transaction {
	l := s.logs.Get().(*log)
	l.reads, l.writes = l.reads[:0], l.writes[:0]
	return &txn{s, l, s.clock.Load()}
}

func (r *record) resolve() (value, version int64) {
	if r == nil {
		return 0, 0
	}
	for patience := 5; r.fate.Load() == 0; patience-- {
		if runtime.Gosched(); patience == 0 {
			r.fate.CompareAndSwap(0, -1)
		}
	}
	if version := r.fate.Load(); version > 0 {
		return r.next, version
	}
	return r.old, r.oldVersion
}

func (t *txn) buffered(word int) *write {
	for k := range t.writes {
		if t.writes[k].word == word {
			return &t.writes[k]
		}
	}
	return nil
}

func (t *txn) Read(word int) (int, bool) {
	if w := t.buffered(word); w != nil {
		return w.value, true
	}
	value, version := t.records[word].Load().resolve()
	t.reads = append(t.reads, word)
	return int(value), version <= t.start
}

func (t *txn) Write(word, value int) bool {
	if w := t.buffered(word); w != nil {
		w.value = value
	} else {
		t.writes = append(t.writes, write{word, value})
	}
	return true
}

func (t *txn) Abort() { t.logs.Put(t.log) }

func (t *txn) Commit() bool {
	defer t.logs.Put(t.log)
	if len(t.writes) == 0 {
		return true
	}
	fate := new(atomic.Int64)
	defer fate.CompareAndSwap(0, -1)
	for _, w := range t.writes {
		r := t.records[w.word].Load()
		value, version := r.resolve()
		if !t.records[w.word].CompareAndSwap(r, &record{fate, value, version, int64(w.value)}) {
			return false
		}
	}
	now := t.clock.Add(1)
	for _, word := range t.reads {
		var version int64
		if r := t.records[word].Load(); r != nil && r.fate == fate {
			version = r.oldVersion
		} else {
			_, version = r.resolve()
		}
		if version > t.start {
			return false
		}
	}
	return fate.CompareAndSwap(0, now)
}
