package timed

import (
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/hardware/workload"
)

// Cost is what calls take when nothing contends with them.
type Cost struct {
	Throughput         float64 // operations for each second of running or sleeping
	Allocations, Bytes float64 // for each operation
}

// Alone is [Slice.Run] for one thread, without the workload's own work. Time that the machine gives
// to other processes does not count, so the result is much the same under any load.
func (s Slice) Alone(r *rand.Rand) (cost Cost, finding *failure.Failure) {
	// With one processor, Go's idle time is the time for which all of the object's goroutines slept.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	finding = s.audited(r, func(object checker.Instance, run workload.Run) *failure.Failure {
		var before, after runtime.MemStats
		idle := idleTime()
		runtime.ReadMemStats(&before)
		cpu, began := cpuTime(), time.Now()
		operations := float64(s.repeatAlone(object, run, began))
		cpu, wall := cpuTime()-cpu, time.Since(began)
		runtime.ReadMemStats(&after)
		took := max(min(cpu+idleTime()-idle, wall), time.Microsecond)
		cost = Cost{
			Throughput:  operations / took.Seconds(),
			Allocations: float64(after.Mallocs-before.Mallocs) / operations,
			Bytes:       float64(after.TotalAlloc-before.TotalAlloc) / operations,
		}
		return nil
	})
	if finding != nil {
		return Cost{}, finding
	}
	return cost, nil
}

// repeatAlone reads the clock between ever longer batches, since that takes longer than a fast call.
// It goes on until it has run for half the slice, so that a busy machine leaves it enough rounds.
func (s Slice) repeatAlone(object checker.Instance, run workload.Run, began time.Time) (operations int) {
	core, round, cpu := workload.Core{Call: object, Work: func(int) {}}, run.Rounds[0], cpuTime()
	for batch := 1; ; batch += batch/4 + 1 {
		for range batch {
			operations += round(core)
		}
		if wall := time.Since(began); wall >= s.Duration && (cpuTime()-cpu >= s.Duration/2 || wall >= 4*s.Duration) {
			break
		}
	}
	if run.Finish != nil {
		run.Finish(0, core)
	}
	return max(operations, 1)
}

func idleTime() time.Duration {
	runtime.GC() // only this brings the figure up to date
	samples := []metrics.Sample{{Name: "/cpu/classes/idle:cpu-seconds"}}
	metrics.Read(samples)
	return time.Duration(samples[0].Value.Float64() * float64(time.Second))
}
