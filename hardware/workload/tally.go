package workload

import "math/rand/v2"

// padding keeps one thread's bookkeeping off the cache lines of another's, so that a workload
// adds no false sharing of its own. Processors fetch lines in pairs.
type padding [128]byte

// tally is a fingerprint of a multiset of integers: equal multisets have equal tallies, and
// others almost never do.
type tally struct {
	count int
	sum   uint64
}

func (t *tally) add(value int) {
	// Scrambling stops two errors, such as a 4 and a 6 in place of two 5s, from cancelling out.
	x := (uint64(value) + 1) * 0x9e3779b97f4a7c15
	t.count++
	t.sum += (x ^ x>>32) * x
}

func (t *tally) merge(other tally) {
	t.count += other.count
	t.sum += other.sum
}

// below draws a number from 0 to n-1, for small n, without a division.
func below(dice *rand.PCG, n int) int { return int((dice.Uint64() >> 32) * uint64(n) >> 32) }
