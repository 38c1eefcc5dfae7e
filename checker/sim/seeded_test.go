package sim_test

import (
	"math/bits"
	standard "math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
	"lockstep/checker/sim/rand"
	"lockstep/checker/sim/randv2"
)

func flips(heads func() bool) (height int) {
	for heads() {
		height++
	}
	return height
}

func seeded() *rand.Rand     { return rand.New(rand.NewSource(42)) }
func seededV2() *randv2.Rand { return randv2.New(randv2.NewPCG(1, 2)) }

// towers are ways to draw a height, each of which reaches 8 about once in 65,000 honest tries or less.
var towers = map[string]func() int{
	"IntN":              func() int { return flips(func() bool { return randv2.IntN(4) == 0 }) },
	"Float64":           func() int { return flips(func() bool { return rand.Float64() < 0.25 }) },
	"low bits":          func() int { return flips(func() bool { return rand.Int()&3 == 3 }) },
	"trailing zeros":    func() int { return bits.TrailingZeros64(randv2.Uint64()) / 2 },
	"seeded Intn":       func() int { r := seeded(); return flips(func() bool { return r.Intn(100) < 25 }) },
	"seeded Float64":    func() int { r := seeded(); return flips(func() bool { return r.Float64() < 0.25 }) },
	"seeded Int31":      func() int { r := seeded(); return flips(func() bool { return r.Int31()&3 == 0 }) },
	"seeded Int63":      func() int { return bits.TrailingZeros64(uint64(seeded().Int63())|1<<63)/2 + 1 },
	"seeded IntN":       func() int { r := seededV2(); return flips(func() bool { return r.IntN(4) == 3 }) },
	"seeded v2 Float64": func() int { r := seededV2(); return flips(func() bool { return r.Float64() < 0.25 }) },
	"a bare source":     func() int { return bits.LeadingZeros64(randv2.NewPCG(1, 2).Uint64()) / 2 },
}

func inEachRun(randomised bool, body func(dice uint32)) {
	simtest.Explore(sched.Options{Randomised: randomised}, func(r *sched.Run) { body(r.Dice) }, func(*sched.Run, sched.Outcome) {})
}

func TestTallTowersTurnUpHoweverTheyAreDrawn(t *testing.T) {
	for name, draw := range towers {
		tall, low := 0, 0
		inEachRun(true, func(uint32) {
			if height := draw(); height >= 8 {
				tall++
			} else if height <= 1 {
				low++
			}
		})
		assert.Positive(t, min(tall, low), name)
	}
}

func TestEqualSeedsGiveEqualSequencesInAnyMood(t *testing.T) {
	inEachRun(true, func(uint32) {
		a, b := seededV2(), seededV2()
		for range 5 {
			assert.Equal(t, []any{a.IntN(10), a.Uint32(), a.Float64()}, []any{b.IntN(10), b.Uint32(), b.Float64()})
		}
	})
}

func TestWithoutAMoodASeededGeneratorIsTheStandardOne(t *testing.T) {
	for _, randomised := range []bool{true, false} {
		inEachRun(randomised, func(dice uint32) {
			if randomised && dice%sched.UniformDice(1) != 0 {
				return
			}
			got, want := seededV2(), standard.New(standard.NewPCG(1, 2))
			assert.Equal(t, []any{want.IntN(10), want.Uint32(), want.Float64()}, []any{got.IntN(10), got.Uint32(), got.Float64()})
		})
	}
}
