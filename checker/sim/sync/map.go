package sync

import (
	"maps"
	"slices"

	"lockstep/checker/sched"
)

// Map stands in for [sync.Map]. Each operation is one step, and Range takes one for each entry.
// A change orders memory before all later operations, which is more than Go promises.
type Map struct {
	_       uintptr // its word
	entries map[any]mapEntry
	added   int
}

type mapEntry struct {
	value any
	rank  int // of its key, by the time at which it was added
}

func (m *Map) Load(key any) (value any, ok bool) {
	w := step(sched.Load, m)
	e, ok := m.entries[key]
	describeMap("Load", []any{key}, e.value, ok)
	w.Loaded()
	return e.value, ok
}

func (m *Map) Store(key, value any) {
	w := step(sched.Store, m)
	describeMap("Store", []any{key, value})
	m.set(w, key, value)
}

func (m *Map) Swap(key, value any) (previous any, loaded bool) {
	w := step(sched.Update, m)
	e, loaded := m.entries[key]
	describeMap("Swap", []any{key, value}, e.value, loaded)
	m.set(w, key, value)
	return e.value, loaded
}

func (m *Map) LoadOrStore(key, value any) (actual any, loaded bool) {
	w := step(sched.Update, m)
	e, loaded := m.entries[key]
	if loaded {
		actual = e.value
		w.Loaded()
	} else {
		actual = value
		m.set(w, key, value)
	}
	describeMap("LoadOrStore", []any{key, value}, actual, loaded)
	return actual, loaded
}

func (m *Map) LoadAndDelete(key any) (value any, loaded bool) {
	w := step(sched.Update, m)
	e, loaded := m.entries[key]
	describeMap("LoadAndDelete", []any{key}, e.value, loaded)
	m.remove(w, key, loaded)
	return e.value, loaded
}

func (m *Map) Delete(key any) {
	m.LoadAndDelete(key)
	describeMap("Delete", []any{key})
}

func (m *Map) CompareAndSwap(key, old, value any) (swapped bool) {
	w := step(sched.Update, m)
	e, ok := m.entries[key]
	swapped = ok && e.value == old
	describeMap("CompareAndSwap", []any{key, old, value}, swapped)
	if swapped {
		m.set(w, key, value)
	} else {
		w.Loaded()
	}
	return swapped
}

func (m *Map) CompareAndDelete(key, old any) (deleted bool) {
	w := step(sched.Update, m)
	e, ok := m.entries[key]
	deleted = ok && e.value == old
	describeMap("CompareAndDelete", []any{key, old}, deleted)
	m.remove(w, key, deleted)
	return deleted
}

func (m *Map) Clear() {
	w := step(sched.Store, m)
	describeMap("Clear", nil)
	changed := len(m.entries) > 0
	m.entries = nil
	w.Updated(changed)
}

// Range starts at an entry that the dice choose, and skips those that are added meanwhile.
func (m *Map) Range(f func(key, value any) bool) {
	w := step(sched.Load, m)
	describeMap("Range", nil)
	w.Loaded()
	keys := slices.SortedFunc(maps.Keys(m.entries), func(a, b any) int { return m.entries[a].rank - m.entries[b].rank })
	if len(keys) > 1 {
		first := sched.Noise() % uint64(len(keys))
		keys = slices.Concat(keys[first:], keys[:first])
	}
	for _, key := range keys {
		if value, ok := m.Load(key); ok && !f(key, value) {
			return
		}
	}
}

func (m *Map) set(w *sched.Word, key, value any) {
	e, ok := m.entries[key]
	if !ok {
		m.added++
		e.rank = m.added
	}
	if m.entries == nil {
		m.entries = map[any]mapEntry{}
	}
	m.entries[key] = mapEntry{value, e.rank}
	w.Updated(true)
}

func (m *Map) remove(w *sched.Word, key any, matches bool) {
	if !matches {
		w.Loaded()
		return
	}
	delete(m.entries, key)
	w.Updated(true)
}

func describeMap(method string, arguments []any, results ...any) {
	if !sched.Tracing() {
		return
	}
	text := method + "(" + showAll(arguments) + ")"
	if len(results) > 0 {
		text += " → " + showAll(results)
	}
	sched.Describe(text)
}

func showAll(values []any) (text string) {
	for i, value := range values {
		if i > 0 {
			text += ", "
		}
		text += sched.Show(value)
	}
	return text
}
