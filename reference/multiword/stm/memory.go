// Package stm is Herlihy, Luchangco, Moir and Scherer's DSTM (2003), on words, with invisible
// reads and a contention manager that always aborts the other transaction.
package stm

import "sync/atomic"

// The states of a transaction. It leaves the first once.
const (
	active = iota
	committed
	aborted
)

// A locator never changes. Its word holds after if the owner has committed, and before if not.
type locator struct {
	owner         *Tx
	before, after int
}

// Memory is an array of words for any number of threads.
type Memory struct{ words []atomic.Pointer[locator] }

// Tx is a transaction. Other threads use only its status.
type Tx struct {
	status atomic.Int32
	words  []atomic.Pointer[locator]
	opened map[int]*locator // what each word that it has used must still hold
}

// New returns n words, all 0.
func New(n int) *Memory {
	m, zero := &Memory{words: make([]atomic.Pointer[locator], n)}, &locator{owner: &Tx{}}
	zero.owner.Abort()
	for i := range m.words {
		m.words[i].Store(zero)
	}
	return m
}

// Begin starts a transaction.
func (m *Memory) Begin() *Tx { return &Tx{words: m.words, opened: map[int]*locator{}} }

// Read returns word i; ok is false if the transaction has been aborted.
func (tx *Tx) Read(i int) (v int, ok bool) {
	seen := tx.open(i)
	if v = seen.after; seen.owner != tx {
		v = seen.settle()
	}
	return v, tx.validate()
}

// Write sets word i to v; ok is false if the transaction has been aborted.
func (tx *Tx) Write(i, v int) (ok bool) {
	old := tx.open(i)
	mine := &locator{owner: tx, before: old.before, after: v}
	if old.owner != tx {
		mine.before = old.settle()
	}
	if !tx.words[i].CompareAndSwap(old, mine) {
		tx.Abort()
		return false
	}
	tx.opened[i] = mine
	return true
}

// Commit takes effect as it starts to validate: the reads still hold then, and whoever opens a
// written word before the swap makes the swap fail.
func (tx *Tx) Commit() (ok bool) {
	ok = tx.validate() && tx.status.CompareAndSwap(active, committed)
	tx.opened = nil // or each locator would keep all earlier ones alive
	return ok
}

// Abort ends the transaction, and none of its writes takes effect.
func (tx *Tx) Abort() {
	tx.status.CompareAndSwap(active, aborted)
	tx.opened = nil
}

func (tx *Tx) open(i int) *locator {
	if tx.opened[i] == nil {
		tx.opened[i] = tx.words[i].Load()
	}
	return tx.opened[i]
}

// settle gives the word's value, and first makes sure that the owner cannot change it any more.
func (l *locator) settle() int {
	if l.owner.status.Load() == active {
		l.owner.status.CompareAndSwap(active, aborted)
	}
	if l.owner.status.Load() == committed {
		return l.after
	}
	return l.before
}

// validate aborts the transaction unless all that it has opened is as it was.
func (tx *Tx) validate() bool {
	for i, l := range tx.opened {
		if tx.words[i].Load() != l {
			tx.Abort()
			return false
		}
	}
	return true
}
