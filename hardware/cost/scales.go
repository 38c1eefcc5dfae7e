package cost

import (
	"fmt"
	"math"
	"slices"

	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// filling is a set of some capacity with so many keys in it.
type filling struct{ capacity, keys int }

// scales judges [Scales].
func scales(t *trial) verdict {
	sets := []filling{{leastCapacity, 100}, {leastCapacity, 1000}, {leastCapacity, 10_000}, {leastCapacity, 100_000}}
	// A table that stops growing at some constant shows only when it has many more keys than that.
	const keysPerBucket, largestHint, mostKeys = 200, 16_384, 400_000
	for _, hint := range slices.Backward(t.Options.Hints.Numbers) {
		if keys := min(keysPerBucket*hint, mostKeys); t.Target.Sized() && hint <= largestHint && keys > sets[len(sets)-1].keys {
			sets = append(sets, filling{leastCapacity, keys})
		}
	}
	return t.compareSteps(sets, "calls grow with the keys", func(f filling) string { return fmt.Sprintf("among %d keys", f.keys) })
}

// loadFactor judges [LoadFactor].
func loadFactor(t *trial) verdict {
	return t.compareSteps(
		[]filling{{16, 32}, {512, 1024}, {16_384, 32_768}},
		"more buckets do not help", func(f filling) string { return fmt.Sprintf("among %d keys after New(%d)", f.keys, f.capacity) })
}

// compareSteps weighs the cost of a call in ever larger sets against that in the first. It stops at
// the first that breaks the promise, since the next would take for ever to fill.
func (t *trial) compareSteps(sets []filling, title string, describe func(filling) string) (v verdict) {
	base := t.typicalCall(sets[0], 0)
	for _, f := range sets[1:] {
		call := t.typicalCall(f, t.Promise.Bound*max(base.mean(), 1))
		v = t.weigh(max(v.measured, call.mean()/max(base.mean(), 1)))
		v = v.because(call.site, title, "A call takes %.0f steps %s, and %.0f %s. "+
			"The promise allows %g times as many. Each word that a call reads or writes is a step.",
			base.mean(), describe(sets[0]), call.mean(), describe(f), v.bound)
		if v.over() {
			break
		}
	}
	return v
}

// typicalCall fills a set and meters some calls on it. They may run into a resize, or into one that
// is spread over many calls. So unless they take at most enough steps, it adds more keys and tries
// again, and gives the cheapest try. What resizing costs in all is bounded by [setupPerKey].
func (t *trial) typicalCall(f filling, enough float64) (cheapest reading) {
	const tries, rounds = 3, 75
	s := t.newSetUser(model.Config{ForgetsSetup: true})
	read, lowest := wordMeter(s.lab), math.Inf(1)
	s.allowance = max(s.allowance, int(enough)) // a search that starts from a tall head is dear at any size
	s.use(f.capacity, func() {
		for try := 0; try < tries && lowest > enough; try++ {
			s.fill(f.keys + try*f.keys/6)
			var all reading
			s.onCore(func() {
				for range rounds {
					for _, call := range []func(){s.addNew, s.findPresent, s.removeOldest, s.findAbsent} {
						call()
						all.add(read())
					}
				}
			})
			if all.mean() < lowest {
				cheapest, lowest = all, all.mean()
			}
		}
	})
	return cheapest
}

// wordMeter counts the words that a call touches.
func wordMeter(l *lab) func() reading {
	call, longest := reading{per: 1}, 0
	l.Accessed.On(func(a model.Access) {
		// A call that outlasts all earlier ones by half is most likely still in the loop at fault.
		if call.count += wordsIn(a); 2*call.count > 3*longest {
			longest, call.site = call.count, sched.Here()
		}
	})
	return func() (ended reading) {
		ended, call.count = call, 0
		return ended
	}
}
