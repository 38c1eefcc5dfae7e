package sim

import "lockstep/checker/sched"

// Dice is a source for math/rand and its v2 that draws from the scheduler.
type Dice struct{}

// Uint64 returns a word that has no mood.
func (Dice) Uint64() uint64 { return sched.Noise() }

// Int63 returns 63 bits that have no mood.
func (Dice) Int63() int64 { return int64(sched.Noise() >> 1) }

// Seed does nothing: the run has its own.
func (Dice) Seed(int64) {}

// RandomBits returns a number of that many bits. Its top and bottom quarters follow the run's mood,
// since those decide levels and slots. The rest do not, since such numbers also serve as seeds and
// as unique names, and two that are equal would be bad luck that no real run has.
func RandomBits(bits int) uint64 { return blend(sched.Draw(0), sched.Noise(), bits) }

func blend(moody, plain uint64, bits int) uint64 {
	quarter := bits / 4
	middle := uint64(1)<<(bits-quarter) - 1<<quarter
	return (moody&^middle | plain&middle) & (1<<bits - 1)
}

// RandomFraction returns a number in [0, 1) with that many significant bits. As in RandomBits, the
// top quarter follows the mood.
func RandomFraction(bits int) float64 { return float64(RandomBits(bits)) / float64(uint64(1)<<bits) }

// Integer is any integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// widestMoody is the widest range that follows the mood. A wider one is more likely to be meant for unique names.
const widestMoody = 1 << 24

// RandomBelow returns a number in [0, n), on behalf of the function that is named.
func RandomBelow[N Integer](n N, function string) N {
	if n <= 0 {
		panic("invalid argument to " + function)
	}
	if uint64(n) > widestMoody {
		return N(sched.Noise() % uint64(n))
	}
	return N(sched.Draw(uint64(n)))
}
