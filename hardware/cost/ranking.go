package cost

import "slices"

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
