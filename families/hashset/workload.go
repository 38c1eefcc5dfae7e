package hashset

import (
	"sync"

	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

const workloadKeys = 128

func workloads(exercise.Bounds) []workload.Workload {
	mix := func(name string, adds, removes int) workload.Workload {
		w := workload.Mix{
			Name: name, Add: spec.Add, Remove: spec.Remove, Contains: spec.Contains,
			Adds: adds, Removes: removes, Keys: workloadKeys,
		}.Workload()
		w.Size = func(threads int) int { return capacityFor(workloadKeys + threads) }
		return w
	}
	return []workload.Workload{mix("read-mostly", 9, 1), mix("write-heavy", 45, 45)}
}

// baseline is one lock around Go's map.
type baseline struct {
	mu   sync.Mutex
	keys map[int]bool
}

func newBaseline(capacity int) *baseline { return &baseline{keys: make(map[int]bool, capacity)} }

func (b *baseline) Add(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	present := b.keys[key]
	b.keys[key] = true
	return !present
}

func (b *baseline) Remove(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	present := b.keys[key]
	delete(b.keys, key)
	return present
}

func (b *baseline) Contains(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.keys[key]
}
