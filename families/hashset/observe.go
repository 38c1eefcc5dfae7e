package hashset

import (
	"slices"

	"lockstep/checker/gen"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/hardware/workload"
)

// observer learns where a solution is weak from the work that its calls do. What it learns only
// aims scenarios, so a wrong guess does no harm. Code that has not been rewritten for the
// scheduler reports no work, and shows nothing.
type observer struct {
	*checker.Runner
	work []int // of each call of the latest run
}

func newObserver(target *checker.Target) *observer {
	o := new(observer)
	watched := target.With(func(capacity int) checker.Instance {
		object := target.New(capacity)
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

// add puts keys into a new set, and gives the work of each Add that returns.
func (o *observer) add(capacity int, keys ...int) []int {
	o.work = nil
	director := &search.Director{Strategy: &search.Replay{}, Limit: checker.StuckLimit}
	o.Play(&checker.Scenario{Size: capacity, Before: gen.Each(gen.Add, keys...)}, sched.Options{Picker: director})
	return o.work
}

// observeResizes fills a set of the least capacity, and gives the first few numbers of keys at
// which an Add did far more work than those before it.
func observeResizes(target *checker.Target) (brinks []int) {
	const mostKeys, mostBrinks = 700, 4
	o := newObserver(target)
	defer o.Close()
	keys := make([]int, mostKeys)
	for i := range keys {
		keys[i] = workload.Scatter(i)
	}
	total := 0
	for present, work := range o.add(leastCapacity, keys...) {
		if present > 0 && work > present+2*total/present && len(brinks) < mostBrinks {
			brinks = append(brinks, present)
		}
		total += work
	}
	return brinks
}

// observeCollisions gives, in rising order, 0 and the small keys that are dearer than most to add
// after it. Keys that share a home in one table nearly always do so in a smaller one too.
func observeCollisions(target *checker.Target) []int {
	const capacity, tries = 32, 400
	o := newObserver(target)
	defer o.Close()
	var costs []int
	for key := 1; key <= tries; key++ {
		work := o.add(capacity, 0, key)
		if len(work) < 2 {
			return nil
		}
		costs = append(costs, work[1])
	}
	colliding, median := []int{0}, slices.Sorted(slices.Values(costs))[tries/2]
	for i, cost := range costs {
		if cost > median {
			colliding = append(colliding, i+1)
		}
	}
	return colliding
}
