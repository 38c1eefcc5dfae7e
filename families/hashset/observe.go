package hashset

import (
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// What this file learns of a solution only aims scenarios, so a wrong guess does no harm.

// observeResizes fills a set of the least capacity, and gives the first few numbers of keys at
// which an Add did far more work than those before it.
func observeResizes(target *checker.Target) (brinks []int) {
	const mostKeys, mostBrinks = 700, 4
	o := gen.Observe(target)
	defer o.Close()
	total := 0
	for present, work := range o.WorkOf(leastCapacity, gen.Each(gen.Add, gen.Times(mostKeys, workload.Scatter)...)) {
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
	o := gen.Observe(target)
	defer o.Close()
	var costs []int
	for key := 1; key <= tries; key++ {
		work := o.WorkOf(capacity, gen.Each(gen.Add, 0, key))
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
