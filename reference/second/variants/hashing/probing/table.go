// Package probing follows Purcell and Harris more closely: quadratic probing, a key that lies
// beside its versioned state, and bounds that come down again.
package probing

import "sync/atomic"

type versioned uint64

const (
	empty versioned = iota
	busy
	collided
	visible
	inserting
	member
	states = 8
)

func (vs versioned) state() versioned   { return vs % states }
func (vs versioned) version() versioned { return vs - vs.state() }

type bucket struct {
	vs  atomic.Uint64
	key atomic.Int64
}

func (b *bucket) load() versioned             { return versioned(b.vs.Load()) }
func (b *bucket) store(vs versioned)          { b.vs.Store(uint64(vs)) }
func (b *bucket) cas(from, to versioned) bool { return b.vs.CompareAndSwap(uint64(from), uint64(to)) }

func (b *bucket) holds(state versioned, key int) (version versioned, ok bool) {
	vs := b.load()
	return vs.version(), vs.state() == state && b.key.Load() == int64(key)
}

type Table struct {
	buckets []bucket
	bounds  []atomic.Int32
}

func New(capacity int) *Table {
	return &Table{make([]bucket, capacity), make([]atomic.Int32, capacity)}
}

func (t *Table) hash(key int) int { return int(uint32(key)*2654435761>>16) % len(t.buckets) }

func (t *Table) bucket(h, index int) *bucket { return &t.buckets[(h+index*(index+1)/2)%len(t.buckets)] }

func (t *Table) Contains(key int) bool {
	h := t.hash(key)
	for i := range t.probeBound(h) + 1 {
		b := t.bucket(h, i)
		if version, ok := b.holds(member, key); ok && b.load() == version|member {
			return true
		}
	}
	return false
}

func (t *Table) Remove(key int) bool {
	h := t.hash(key)
	for i := range t.probeBound(h) + 1 {
		b := t.bucket(h, i)
		if version, ok := b.holds(member, key); ok && b.cas(version|member, version|busy) {
			t.lowerBound(h, i)
			b.store(version + states + empty)
			return true
		}
	}
	return false
}

func (t *Table) Add(key int) bool {
	h, i := t.hash(key), 0
	version := t.bucket(h, i).load().version()
	for !t.bucket(h, i).cas(version+empty, version|busy) {
		i = (i + 1) % len(t.buckets)
		version = t.bucket(h, i).load().version()
	}
	b := t.bucket(h, i)
	b.key.Store(int64(key))
	for ; ; version += states {
		b.store(version | visible)
		t.raiseBound(h, i)
		b.store(version | inserting)
		absent := t.assist(key, h, i, version)
		if b.load() != version|collided {
			return true
		}
		if !absent {
			t.lowerBound(h, i)
			b.store(version + states + empty)
			return false
		}
	}
}

func (t *Table) assist(key, h, i int, version versioned) bool {
	own := t.bucket(h, i)
	for j := range t.probeBound(h) + 1 {
		if j == i {
			continue
		}
		other := t.bucket(h, j)
		if theirs, ok := other.holds(inserting, key); ok {
			if j < i && other.load() == theirs|inserting {
				own.cas(version|inserting, version|collided)
				return t.assist(key, h, j, theirs)
			}
			if j > i && own.load() == version|inserting {
				other.cas(theirs|inserting, theirs|collided)
			}
		}
		if theirs, ok := other.holds(member, key); ok && other.load() == theirs|member {
			own.cas(version|inserting, version|collided)
			return false
		}
	}
	own.cas(version|inserting, version|member)
	return true
}
