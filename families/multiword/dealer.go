package multiword

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
)

// mood is how a scenario chooses the values that it writes.
type mood int

const (
	distinct mood = iota // shows every reordering
	toggling             // 0 and 1, so that values come back
	extreme              // shows values that are truncated, or share their bits with a tag
)

// Dealer draws the arguments of one scenario. It plays the calls in the order in which they are
// drawn, so that it can guess what a call will find.
type Dealer struct {
	*rand.Rand
	// Width is the most rows that a call should have.
	Width int
	// All asks for just that many, and for a call that finds what it expects.
	All bool

	model      checker.Instance
	hot        []int // the words in use
	mood       mood
	now, start []int // the model's words; start is what the threads begin with
	written    int
}

// Word draws a word.
func (d *Dealer) Word() int { return gen.Pick(d.Rand, d.hot...) }

// Words draws different words in any order, seldom only one.
func (d *Dealer) Words() []int {
	drawn := gen.Shuffled(d.Rand, slices.Clone(d.hot))
	most := min(d.Width, len(drawn))
	if d.All {
		return drawn[:most]
	}
	return drawn[:1+max(d.IntN(most), d.IntN(most))]
}

// Found guesses what a call will find at an index of the model's words.
func (d *Dealer) Found(index int) int {
	switch {
	case d.All || !gen.OneIn(d.Rand, 4):
		return d.now[index]
	case gen.OneIn(d.Rand, 4):
		return d.IntN(2)
	default:
		return d.start[index]
	}
}

// Replacement draws a value to write over old.
func (d *Dealer) Replacement(old int) int {
	switch {
	case gen.OneIn(d.Rand, 8):
		return old
	case d.mood == toggling:
		return 1 - old
	case d.mood == extreme && gen.OneIn(d.Rand, 2):
		return gen.Pick(d.Rand, -1, math.MaxInt/2+1, math.MinInt, math.MaxInt)
	default:
		d.written++
		return d.written
	}
}
