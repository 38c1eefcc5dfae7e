package sim

import (
	"bytes"
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// Map is a real map that reports its use. As in Go's race detector, any change conflicts with any
// other use, whatever the keys.
type Map[K comparable, V any] struct {
	Entries map[K]V
	name    string
}

// MapOf wraps m, which the source calls name.
func MapOf[K comparable, V any](m map[K]V, name string) Map[K, V] {
	if name == "" {
		name = "map"
	}
	return Map[K, V]{m, name}
}

// Read reports a read, and returns the entries.
func (m Map[K, V]) Read() map[K]V {
	sched.Opaque(address(m.Entries), m.name, false)
	return m.Entries
}

// ReadAll reports a read for each entry, so that copying a map costs its length, and returns them.
func (m Map[K, V]) ReadAll() map[K]V {
	for range len(m.Read()) {
		sched.Access(address(m.Entries), 1, false)
	}
	return m.Entries
}

// Write reports a change.
func (m Map[K, V]) Write() { sched.Opaque(address(m.Entries), m.name, true) }

// Delete stands in for delete.
func (m Map[K, V]) Delete(key K) {
	delete(m.Entries, key)
	m.Write()
}

// Clear stands in for clear.
func (m Map[K, V]) Clear() {
	clear(m.Entries)
	m.Write()
}

// All stands in for range. It skips entries that are added meanwhile, as Go may.
func (m Map[K, V]) All(yield func(K, V) bool) {
	for _, e := range m.shuffled() {
		value, present := m.Entries[e.key]
		if key := e.key; key != e.key { // a NaN, which no lookup finds
			value, present = e.value, len(m.Entries) > 0
		}
		if present && !yield(e.key, value) {
			return
		}
		m.Read()
	}
}

type entry[K, V any] struct {
	key      K
	value    V
	identity []byte
}

// shuffled lists the entries in an order that depends on their keys' identities and the dice alone.
func (m Map[K, V]) shuffled() []entry[K, V] {
	entries := make([]entry[K, V], 0, len(m.Read()))
	for key, value := range m.Entries {
		entries = append(entries, entry[K, V]{key, value, Identity(key)})
	}
	if len(entries) > 1 {
		slices.SortFunc(entries, func(a, b entry[K, V]) int { return bytes.Compare(a.identity, b.identity) })
		rand.New(rand.NewPCG(sched.Noise(), 0)).Shuffle(len(entries), func(i, j int) {
			entries[i], entries[j] = entries[j], entries[i]
		})
	}
	return entries
}
