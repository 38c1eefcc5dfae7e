package cost

// ranking counts things, and knows the one that has come up most. Of equals that is the one that
// got there first, so the answer does not depend on the order of a map.
type ranking[K comparable] struct {
	counts      map[K]int
	first       K
	most, total int
}

func (r *ranking[K]) add(key K, n int) {
	if r.counts == nil {
		r.counts = map[K]int{}
	}
	r.counts[key] += n
	r.total += n
	if r.counts[key] > r.most {
		r.first, r.most = key, r.counts[key]
	}
}
