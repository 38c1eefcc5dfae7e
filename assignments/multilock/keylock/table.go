// Package keylock locks sets of keys, for callers that may give up. The handout is ../README.md.
package keylock

import (
	"cmp"
	"context"
)

// Table is for any number of threads.
type Table[K cmp.Ordered] struct {
	// TODO: an entry for each key that is in use, and for no other.
}

// New returns a table in which no key is locked.
func New[K cmp.Ordered]() *Table[K] {
	panic("TODO: implement New (1 line)")
}

// Lock takes all the keys and returns nil, or takes none and returns ctx.Err(). They come in any
// order, and may repeat.
func (t *Table[K]) Lock(ctx context.Context, keys []K) error {
	// One of your keys is taken. What do you hold while you wait for it?
	panic("TODO: implement Lock (about 25 lines)")
}

// Unlock releases the keys of one Lock.
func (t *Table[K]) Unlock(keys []K) {
	panic("TODO: implement Unlock (about 8 lines)")
}
