package rand

import (
	"math/rand"

	"lockstep/checker/sim"
)

type generator = rand.Rand

// Rand stands in for [rand.Rand]. The methods that it leaves alone get the run's mood from the source.
type Rand struct{ generator }

func New(src rand.Source) *Rand { return &Rand{*rand.New(src)} }

func NewZipf(r *Rand, s, v float64, imax uint64) *rand.Zipf {
	return rand.NewZipf(&r.generator, s, v, imax)
}

func (r *Rand) Int31() int32   { return sim.SeededPart(r, r.generator.Int31(), 31) }
func (r *Rand) Uint32() uint32 { return sim.SeededPart(r, r.generator.Uint32(), 32) }

func (r *Rand) Intn(n int) int       { return sim.SeededBelow(r, r.generator.Intn(n), n) }
func (r *Rand) Int31n(n int32) int32 { return sim.SeededBelow(r, r.generator.Int31n(n), n) }
func (r *Rand) Int63n(n int64) int64 { return sim.SeededBelow(r, r.generator.Int63n(n), n) }
