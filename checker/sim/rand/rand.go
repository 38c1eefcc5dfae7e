// Package rand stands in for the top-level functions of math/rand, and for its seeded generator.
package rand

import (
	"math/rand"
	"strconv"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

var global = rand.New(sim.Dice{})

func Seed(int64) {}

func Int() int       { return int(sim.RandomBits(strconv.IntSize - 1)) }
func Int31() int32   { return int32(sim.RandomBits(31)) }
func Int63() int64   { return int64(sim.RandomBits(63)) }
func Uint32() uint32 { return uint32(sim.RandomBits(32)) }
func Uint64() uint64 { return sim.RandomBits(64) }

func Intn(n int) int       { return sim.RandomBelow(n, "Intn") }
func Int31n(n int32) int32 { return sim.RandomBelow(n, "Int31n") }
func Int63n(n int64) int64 { return sim.RandomBelow(n, "Int63n") }

func Float32() float32     { return float32(sim.RandomFraction(24)) }
func Float64() float64     { return sim.RandomFraction(53) }
func ExpFloat64() float64  { return global.ExpFloat64() }
func NormFloat64() float64 { return global.NormFloat64() }

func Perm(n int) []int                   { return sched.MadeSlice(global.Perm(n), "") }
func Shuffle(n int, swap func(i, j int)) { global.Shuffle(n, swap) }

func Read(p []byte) (n int, err error) {
	for i := range sched.Elements(p, true) {
		p[i] = byte(sched.Noise())
	}
	return len(p), nil
}

// NewSource gives the standard sequence, but for the run's mood, and reports each use as a write,
// since the standard source must not be shared.
func NewSource(seed int64) rand.Source { return &source{seed: seed} }

type source struct {
	seed   int64
	seeded rand.Source64 // made on first use, which costs as much as a whole short run
}

func (s *source) Seed(seed int64) {
	s.written()
	*s = source{seed: seed}
}

func (s *source) Int63() int64   { return sim.SeededBits(s.use().Int63(), 63) }
func (s *source) Uint64() uint64 { return sim.SeededBits(s.use().Uint64(), 64) }

func (s *source) use() rand.Source64 {
	s.written()
	if s.seeded == nil {
		const seedingSteps = 200
		sched.Charge(seedingSteps)
		s.seeded = rand.NewSource(s.seed).(rand.Source64)
	}
	return s.seeded
}

func (s *source) written() { sched.Opaque(unsafe.Pointer(s), "rand.Source", true) }
