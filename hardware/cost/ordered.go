package cost

import (
	"maps"
	"slices"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// ordered judges [Ordered]. A search that only compares keys cannot tell two absent ones
// apart unless a key of the set lies between them, so it takes the same way for both.
func ordered(t *trial) verdict {
	const count = 200
	keys := make([]int, count)
	for i := range keys {
		keys[i] = workload.Scatter(i)
	}
	slices.Sort(keys)

	s := t.newSetUser(model.Config{})
	var way map[unsafe.Pointer]bool // the atomics and locks that a call touches
	var site failure.Site           // of the first
	s.Accessed.On(func(a model.Access) {
		if a.Plain {
			return
		}
		if way[a.Addr] = true; site.File == "" {
			site = sched.Here()
		}
	})
	lookUp := func(key int) map[unsafe.Pointer]bool {
		way = map[unsafe.Pointer]bool{}
		s.object(history.Op{Method: s.contains, Args: history.Args{key}})
		return way
	}
	var strays [][2]int
	s.use(leastCapacity, func() {
		s.fill(count)
		s.onCore(func() {
			for i, next := range keys[1:] {
				low, high := keys[i]+1, next-1
				lookUp(low) // a search may tidy up on its way
				if !maps.Equal(lookUp(low), lookUp(high)) {
					strays = append(strays, [2]int{low, high})
				}
			}
		})
	})
	v := t.weigh(ratio(len(strays), count-1))
	if !v.over() {
		return v
	}
	return v.because(site, "does not keep its keys in order", "The set holds no key from %d to %d, yet Contains looks for those two in "+
		"different places, and so it is with %d of %d such pairs. Find a key by comparing it with others, not by hashing it.",
		strays[0][0], strays[0][1], len(strays), count-1)
}
