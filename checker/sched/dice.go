package sched

// dice is all the chance in a run. Each thread has a stream of its own, so what it draws does
// not depend on the schedule.
type dice struct {
	seed  uint32
	draws int
}

// A run's dice have a mood, taken from their seed, so that rare outcomes such as tall towers and
// colliding slots turn up in small scenarios. Every value stays possible in every mood.
const (
	uniform = iota
	mostlyLow
	mostlyHigh
	sameForAll // every thread draws the same sequence
	moods
)

// UniformDice turns any number into a seed for [Options.Dice] without a mood.
func UniformDice(n uint32) uint32 { return n * moods }

// Draw returns a number below n, or any uint64 if n is 0. It is not a step.
func Draw(n uint64) uint64 {
	r := current
	if r == nil {
		outsideDraws++
		return below(mix(outsideDraws), n)
	}
	if g := graph(); g != nil && 0 < n && n <= MaxChoices {
		return g.choose(n)
	}
	t := running
	r.dice.draws++
	if at := (Position{t.position.Call, t.call.Steps}); r.Loaded && at != t.drewAt {
		t.draws, t.drewAt = 0, at
	}
	t.draws++
	mood, stream := r.dice.seed%moods, uint64(t.ID)
	// Moods wear off, so that loops which draw until two threads differ still end.
	const moodyDraws, tallestTower = 24, 64
	if t.draws > moodyDraws && (!r.Randomised || t.draws > moodyDraws+tallestTower) {
		mood = uniform
	}
	if mood == sameForAll {
		stream = 0
	}
	return lean(mix(mix(uint64(r.dice.seed)<<32|stream)+uint64(t.draws)), n, mood)
}

// Redraws reports whether what a seeded generator gives must go through [Redraw]. Without a mood
// it need not, so the cost model sees the generator's own sequence.
func Redraws() bool {
	r := current
	if r == nil || !r.Randomised {
		return false
	}
	if _, proving := r.Observer.(*Graph); proving { // other dice would give other numbers
		r.dice.draws++
	}
	return r.dice.seed%moods != uniform
}

// Redraw is [Draw] for a word that came from a seeded generator. It depends only on the word and
// the run, so equal seeds still give equal sequences.
func Redraw(word, n uint64) uint64 {
	d := &current.dice
	d.draws++
	return lean(mix(mix(uint64(d.seed))+word), n, d.seed%moods)
}

func lean(bits, n uint64, mood uint32) uint64 {
	if biased := mix(bits)%4 != 0; biased && mood == mostlyLow {
		return 0
	} else if biased && mood == mostlyHigh {
		return n - 1
	}
	return below(bits, n)
}

// Noise is Draw(0) without a mood, for numbers that may have to differ from thread to thread.
func Noise() uint64 {
	r := current
	if r == nil {
		return Draw(0)
	}
	t := running
	r.dice.draws++
	t.noises++
	return mix(mix(^(uint64(r.dice.seed)<<32 | uint64(t.ID))) + uint64(t.noises))
}

var outsideDraws uint64

func below(bits, n uint64) uint64 {
	if n == 0 {
		return bits
	}
	return bits % n
}

// mix is the output function of Steele, Lea and Flood's SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Drew reports whether chance had a part in the run.
func (r *Run) Drew() bool { return r.dice.draws > 0 }
