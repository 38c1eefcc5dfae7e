package gen

import (
	"math/rand/v2"
	"sync"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Brinks are the counts of some call after which the next one has more to do, as when an
// array is full. They are learnt from an implementation, and only aim scenarios, so a wrong one does no harm.
type Brinks struct{ observed func() []int }

// BrinksOf watches an object of some size that gets the same call again and again. It does so at the first Draw.
func BrinksOf(target *checker.Target, size int, call history.Op) Brinks {
	return Brinks{sync.OnceValue(func() []int { return observeBrinks(target, size, call) })}
}

// Draw gives a brink or, since not every one shows, a power of two. A scenario takes time in proportion
// to its calls, so one that lies beyond cheap often gives way to 0.
func (b Brinks) Draw(r *rand.Rand, cheap int) int {
	brink := 1 << r.IntN(8)
	if observed := b.observed(); len(observed) > 0 && !OneIn(r, 6) {
		brink = observed[r.IntN(1+r.IntN(len(observed)))]
	}
	if r.IntN(brink) >= cheap {
		return 0
	}
	return brink
}

func observeBrinks(target *checker.Target, size int, call history.Op) (brinks []int) {
	const calls, most = 4200, 3
	var (
		runner *checker.Runner
		work   []int // of each call; code that has not been rewritten reports none
	)
	watched := target.With(func(size int) checker.Instance {
		object := target.New(size)
		return func(op history.Op) history.Result {
			before := runner.Work()
			result := object(op)
			work = append(work, runner.Work()-before)
			return result
		}
	})
	runner = checker.NewRunner(watched)
	defer runner.Close()
	director := &search.Director{Strategy: &search.Replay{}, Limit: checker.StuckLimit}
	runner.Play(new(Alone(size, Repeat(calls, call))), sched.Options{Picker: director})

	for count := 1; count < len(work) && len(brinks) < most; count++ {
		if before := work[count-1]; work[count] > before+before/4+1 { // work is rounded, so equal calls may differ by one
			brinks = append(brinks, count)
		}
	}
	return brinks
}
