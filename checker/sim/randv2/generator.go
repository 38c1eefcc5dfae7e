package randv2

import (
	"math/rand/v2"

	"lockstep/checker/sim"
)

type generator = rand.Rand

// Rand stands in for [rand.Rand]. The methods that it leaves alone get the run's mood from the source.
type Rand struct{ generator }

func New(src rand.Source) *Rand { return &Rand{*rand.New(src)} }

func NewZipf(r *Rand, s, v float64, imax uint64) *rand.Zipf {
	return rand.NewZipf(&r.generator, s, v, imax)
}

func (r *Rand) Int32() int32   { return sim.SeededPart(r, r.generator.Int32(), 31) }
func (r *Rand) Uint32() uint32 { return sim.SeededPart(r, r.generator.Uint32(), 32) }

func (r *Rand) IntN(n int) int          { return sim.SeededBelow(r, r.generator.IntN(n), n) }
func (r *Rand) Int32N(n int32) int32    { return sim.SeededBelow(r, r.generator.Int32N(n), n) }
func (r *Rand) Int64N(n int64) int64    { return sim.SeededBelow(r, r.generator.Int64N(n), n) }
func (r *Rand) UintN(n uint) uint       { return sim.SeededBelow(r, r.generator.UintN(n), n) }
func (r *Rand) Uint32N(n uint32) uint32 { return sim.SeededBelow(r, r.generator.Uint32N(n), n) }
func (r *Rand) Uint64N(n uint64) uint64 { return sim.SeededBelow(r, r.generator.Uint64N(n), n) }

func (r *Rand) Float32() float32 { return sim.SeededFraction(r, r.generator.Float32(), 24) }
func (r *Rand) Float64() float64 { return sim.SeededFraction(r, r.generator.Float64(), 53) }
