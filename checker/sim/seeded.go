package sim

import "lockstep/checker/sched"

// A generator that the solution seeds itself would give the same heights and slots in every run.
// These functions take what it has drawn and, in a run with a mood, draw again in that mood.

// SeededBits is [RandomBits] for a number that a seeded generator has drawn.
func SeededBits[N Integer](drawn N, bits int) N {
	if !sched.Redraws() {
		return drawn
	}
	return N(blend(sched.Redraw(uint64(drawn), 0), uint64(drawn), bits))
}

// Generator is a seeded generator of math/rand or its v2.
type Generator interface{ Uint64() uint64 }

// SeededPart is [SeededBits] for a part of a word, which may already be at an extreme.
func SeededPart[N Integer](g Generator, drawn N, bits int) N {
	if !sched.Redraws() {
		return drawn
	}
	return N(SeededBits(middleFirst(g.Uint64()), bits))
}

// middleFirst brings the bits of a word that have no mood to its low end.
func middleFirst(word uint64) uint64 { return word>>16 | word<<48 }

// SeededFraction is [RandomFraction] for a number that g has drawn.
func SeededFraction[F float32 | float64](g Generator, drawn F, bits int) F {
	if !sched.Redraws() {
		return drawn
	}
	return F(SeededPart(g, uint64(0), bits)) / F(uint64(1)<<bits)
}

// SeededBelow is [RandomBelow] for a number that g has drawn.
func SeededBelow[N Integer](g Generator, drawn, n N) N {
	switch {
	case !sched.Redraws():
		return drawn
	case uint64(n) > widestMoody:
		return N(middleFirst(g.Uint64()) % uint64(n))
	default:
		return N(sched.Redraw(g.Uint64(), uint64(n)))
	}
}
