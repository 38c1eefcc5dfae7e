package cost

import (
	"slices"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// ranking counts things, and knows the one that has come up most. Of equals that is the one that
// got there first, so the answer does not depend on the order of a map.
type ranking[K comparable] struct {
	counts      map[K]int
	keys        []K // in the order in which they came
	first       K
	most, total int
}

func (r *ranking[K]) add(key K, n int) {
	if r.counts == nil {
		r.counts = map[K]int{}
	}
	if _, known := r.counts[key]; !known {
		r.keys = append(r.keys, key)
	}
	r.counts[key] += n
	r.total += n
	if r.counts[key] > r.most {
		r.first, r.most = key, r.counts[key]
	}
}

// top gives at most n keys, the commonest first.
func (r *ranking[K]) top(n int) []K {
	keys := slices.SortedStableFunc(slices.Values(r.keys), func(a, b K) int { return r.counts[b] - r.counts[a] })
	return keys[:min(n, len(keys))]
}

// perThread holds a value for each thread.
type perThread[T any] []*T

func (p *perThread[T]) of(t *sched.Thread) *T {
	for len(*p) <= int(t.ID) {
		*p = append(*p, new(T))
	}
	return (*p)[t.ID]
}

// take gives t's value, and starts it afresh.
func (p *perThread[T]) take(t *sched.Thread) (value T) {
	value, *p.of(t) = *p.of(t), value
	return value
}

// perWord holds a value for each address.
type perWord[T any] map[unsafe.Pointer]*T

func (p *perWord[T]) at(addr unsafe.Pointer) *T {
	if *p == nil {
		*p = perWord[T]{}
	}
	value := (*p)[addr]
	if value == nil {
		value = new(T)
		(*p)[addr] = value
	}
	return value
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

// wordsIn makes copying a slice cost its length.
func wordsIn(a model.Access) int {
	const wordBytes = 8
	return max(int(a.Size)/wordBytes, 1)
}
