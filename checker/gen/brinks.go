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
	o := Observe(target)
	defer o.Close()
	work := o.WorkOf(size, Repeat(calls, call))
	for count := 1; count < len(work) && len(brinks) < most; count++ {
		if before := work[count-1]; work[count] > before+before/4+1 { // work is rounded, so equal calls may differ by one
			brinks = append(brinks, count)
		}
	}
	return brinks
}

// Observer learns where an implementation is weak from the work that its calls do. Code that has not
// been rewritten for the scheduler reports no work, and shows nothing.
type Observer struct {
	*checker.Runner
	work []int // of each call of the latest run
}

// Observe makes an observer, which the caller must close.
func Observe(target *checker.Target) *Observer {
	o := new(Observer)
	watched := target.With(func(size int) checker.Instance {
		object := target.New(size)
		return func(op history.Op) history.Result {
			before := o.Work()
			result := object(op)
			o.work = append(o.work, o.Work()-before)
			return result
		}
	})
	o.Runner = checker.NewRunner(watched)
	return o
}

// WorkOf makes some calls on a new object, and gives the work of each that returns.
func (o *Observer) WorkOf(size int, calls []history.Op) []int {
	o.work = nil
	director := &search.Director{Strategy: &search.Replay{}, Limit: checker.StuckLimit}
	o.Play(new(Alone(size, calls)), sched.Options{Picker: director})
	return o.work
}
