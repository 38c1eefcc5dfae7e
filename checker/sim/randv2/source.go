package randv2

import (
	"math/rand/v2"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

// The sources give the standard sequences, but for the run's mood, and report each use as a write,
// since they must not be shared.

type (
	pcg     = rand.PCG
	chaCha8 = rand.ChaCha8
)

// PCG stands in for [rand.PCG].
type PCG struct{ pcg }

func NewPCG(seed1, seed2 uint64) *PCG {
	return sched.Made(&PCG{*rand.NewPCG(seed1, seed2)}, "rand.PCG")
}

func (p *PCG) Seed(seed1, seed2 uint64) { written(p).pcg.Seed(seed1, seed2) }
func (p *PCG) Uint64() uint64           { return sim.SeededBits(written(p).pcg.Uint64(), 64) }

// ChaCha8 stands in for [rand.ChaCha8].
type ChaCha8 struct{ chaCha8 }

func NewChaCha8(seed [32]byte) *ChaCha8 {
	return sched.Made(&ChaCha8{*rand.NewChaCha8(seed)}, "rand.ChaCha8")
}

func (c *ChaCha8) Seed(seed [32]byte) { written(c).chaCha8.Seed(seed) }
func (c *ChaCha8) Uint64() uint64     { return sim.SeededBits(written(c).chaCha8.Uint64(), 64) }
func (c *ChaCha8) Read(p []byte) (int, error) {
	return written(c).chaCha8.Read(sched.Elements(p, true))
}

func written[T any](source *T) *T {
	sched.Opaque(unsafe.Pointer(source), "rand.Source", true)
	return source
}
