package sched

// A loop that only reads looks like a spin, however near it is to its end. So ordinary code reports the
// loops that count their turns.

// longLoopSteps is the age at which such a loop can no longer be a mere part of a spin.
const longLoopSteps = 50_000

// Counted is a loop that will end by itself, known by the step at which it began.
type Counted int

// Count begins such a loop.
func Count() Counted {
	if r := current; r != nil {
		return Counted(r.steps)
	}
	return 0
}

// Tick is [Tick] for a turn of the loop.
func (c Counted) Tick() {
	if r := current; r != nil && r.steps-int(c) > longLoopSteps {
		r.countedAt = r.steps
	}
	Tick()
}

// CountedAt is the latest step at which a long loop has come nearer to its end.
func (r *Run) CountedAt() int { return r.countedAt }
