package history

import (
	"math/rand/v2"
	"slices"
)

// visited remembers the positions that a search has reached: which calls are placed, and the
// state that they leave.
type visited struct {
	marks   []mark // by entry
	current mark
	// used lists, for each position, the sets of pending calls that were spent on reaching it.
	used map[fingerprint][]uint64
}

// fingerprint has 128 bits, so that two positions never share one in practice.
type fingerprint [2]uint64

// mark stands for a set of calls. Up to 64 pending calls have a bit each; the rest are hashed.
type mark struct {
	hash    fingerprint
	pending uint64
}

func newVisited(s *search) visited {
	v := visited{marks: make([]mark, len(s.entries)), used: map[fingerprint][]uint64{}}
	random, bit := rand.NewPCG(1, 2), uint64(1)
	for i := 1; i < len(s.entries); i++ {
		if s.call(i).Pending() && bit != 0 {
			v.marks[i].pending, bit = bit, bit<<1
		} else {
			v.marks[i].hash = fingerprint{random.Uint64(), random.Uint64()}
		}
	}
	return v
}

// toggle notes that entry i was placed or taken back.
func (v *visited) toggle(i int) {
	v.current.hash[0] ^= v.marks[i].hash[0]
	v.current.hash[1] ^= v.marks[i].hash[1]
	v.current.pending ^= v.marks[i].pending
}

// add records the current position, and reports whether it is worth exploring. It is not if it
// was reached before with only some of these pending calls, since those need never take effect.
func (v *visited) add(state State) bool {
	key := fingerprint{hashState(v.current.hash[0], state), hashState(^v.current.hash[1], state)}
	sets := v.used[key]
	if slices.ContainsFunc(sets, func(set uint64) bool { return set&^v.current.pending == 0 }) {
		return false
	}
	sets = slices.DeleteFunc(sets, func(set uint64) bool { return v.current.pending&^set == 0 })
	v.used[key] = append(sets, v.current.pending)
	return true
}

// hashState mixes a state into a seed with the finalizer of SplitMix64.
func hashState(seed uint64, state State) uint64 {
	for _, value := range state {
		seed = (seed ^ uint64(value)) + 0x9e3779b97f4a7c15
		seed = (seed ^ seed>>30) * 0xbf58476d1ce4e5b9
		seed = (seed ^ seed>>27) * 0x94d049bb133111eb
		seed ^= seed >> 31
	}
	return seed
}
