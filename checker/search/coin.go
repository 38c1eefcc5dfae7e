package search

import (
	"math/bits"
	"math/rand/v2"
)

// coin is chance for strategies that need it at every step, where a [rand.Rand] would take a good
// part of the run. It is Wang Yi's wyrand.
type coin uint64

func newCoin(random *rand.Rand) coin { return coin(random.Uint64()) }

// below draws a number from 0 to n-1.
func (c *coin) below(n int) int {
	*c += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*c), uint64(*c)^0xe7037ed1a0b428db)
	drawn, _ := bits.Mul64(high^low, uint64(n))
	return int(drawn)
}
