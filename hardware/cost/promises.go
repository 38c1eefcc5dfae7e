// Package cost judges the promises that are about counts: cache misses, locks, steps and
// allocations. It runs the object in the cache model, so a verdict is the same on every machine.
//
// A call is one operation of a workload, so a Lock with its Unlock is one. A miss is a coherence miss
// on an atomic or a lock; plain bookkeeping is not held against an object.
//
// To add a promise, declare it here, and give its bound and unit in assignments/promises.toml. Write
// its judge, for which noAllocation is a short pattern. Then add a case that keeps it and one that
// breaks it to TestJudges.
package cost

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

const (
	flatGrowth = 1.5      // how many times more misses [Flat] allows at 64 cores than at 4
	growsSlack = 32 << 10 // the bytes that [Grows] allows even an empty object
)

// UnderLoad makes a promise that is judged on each of some workloads.
type UnderLoad func(...workload.Workload) checker.Promise

var (
	// Flat bounds the misses per call at 64 cores, which may also be only 1.5 times those at 4.
	Flat = underLoad("flat", 11, "misses per call", flat)
	// FewMisses bounds the misses per call at 64 cores, once delays are scaled to suit the model.
	FewMisses = underLoad("few misses", 40, "misses per call", fewMisses)
	// QuietWaiting bounds the misses of waiters that have settled down behind a frozen holder.
	QuietWaiting = underLoad("quiet waiting", 1, "misses per 1000 steps", quietWaiting)
	// LocalSpinning bounds the share of calls that wait on a word that is not the thread's own.
	LocalSpinning = underLoad("local spinning", 0.25, "of the calls", localSpinning)
	// NoAllocation bounds the new objects that a call adds to the shared one, after warm-up.
	NoAllocation = underLoad("no allocation", 0.05, "allocations per call", noAllocation)
	// FewLocks compares the locks that a call takes among 512 keys with those among 32.
	FewLocks = underLoad("few locks", 3, "times as many locks", fewLocks)
	// OneTraversal bounds how often an undisturbed call passes each node on its way.
	OneTraversal = underLoad("one traversal", 1.4, "traversals per call", oneTraversal)
	// SteadyMemory bounds the memory that a call adds, in a long run that holds no more items than before.
	SteadyMemory = underLoad("steady memory", 1, "bytes per call", steadyMemory)
	// Spread bounds the share of calls that change any one word or lock, at 64 cores.
	Spread = underLoad("spread", 0.5, "of the calls", spread)
	// FewUpdates bounds the share of a lone thread's calls that make a read-modify-write.
	FewUpdates = underLoad("few read-modify-writes", 0.05, "of the calls", fewUpdates)
	// Depth bounds the balancers that a token passes in a network.
	Depth = underLoad("depth", 21, "balancers", depth)
	// ShortPath compares the critical path of a barrier's round with 64 threads and with 8. A logarithm grows 2 times.
	ShortPath = underLoad("logarithmic path", 4, "times as long", shortPath)
	// FewestStages bounds the stages of a barrier's round. In each, every thread reads one word that another has changed.
	FewestStages = underLoad("fewest stages", 0, "beyond ⌈log2 n⌉", fewestStages)
	// LinearTraffic bounds the misses of a barrier's round with 64 threads, false sharing aside.
	LinearTraffic = underLoad("linear traffic", 9, "misses per thread", linearTraffic)
	// FewGoroutines bounds those that a task pool starts.
	FewGoroutines = underLoad("few goroutines", 1, "for each worker", fewGoroutines)
	// Speedup compares the time of a pool of P workers with work/P + span.
	Speedup = underLoad("speedup", 3, "times the ideal time", speedup)
	// Affinity bounds the share of a pool's tasks that run on another goroutine than the one that made them.
	Affinity = underLoad("affinity", 0.6, "of the tasks", affinity)
)

// Grows bounds the memory beyond 32 KB, for each key and unit of capacity. A set needs no workload.
func Grows(workloads ...workload.Workload) checker.Promise {
	return promise("grows", 512, "bytes per key", func(t *trial) verdict { return grows(t, workloads) })
}

var (
	// ReadOnly promises that under no schedule does a call write shared memory, or try to.
	ReadOnly = promise("read-only", 0, "writes", readOnly)
	// Sleeps bounds the steps that a call takes before it blocks, if it has to wait. Such a call may spin
	// a little first, and can go wrong just as it stops.
	Sleeps = withSearch(promise("sleeps", 5_000, "steps", sleeps), gen.Linger)
)

// These are for a set of ints, with the methods Add, Remove and Contains.
var (
	// Scales compares the words that a call touches among 100,000 keys and among 100. A logarithm grows 2.5 times.
	Scales = promise("scales", 6, "times as many steps", scales)
	// Ordered bounds the share of neighbouring absent keys that are looked for in different places, as by hashing.
	Ordered = promise("ordered", 0.5, "of the pairs", ordered)
	// LoadFactor compares a call at capacities 16,384 and 16, with two keys for each unit of capacity.
	LoadFactor = promise("steps follow the load factor", 3, "times as many steps", loadFactor)
	// ReusesSlots bounds all the memory beyond 32 KB that a set ever holds, however many keys pass through.
	ReusesSlots = promise("reuses removed slots", 512, "bytes per slot", reusesSlots)
	// OnlyTables bounds the new objects that a call adds while a set grows to thousands of keys.
	OnlyTables = promise("allocates only tables", 0.1, "allocations per call", onlyTables)
)

// Local bounds the share of pairs of distant updates that write a common word. A pair is as for
// progress.Parallel.
func Local(pairs []checker.Scenario) checker.Promise {
	return promise("local", 0.5, "of the pairs", locality{pairs: pairs}.judge)
}

// Disjoint is [Local] for updates with no data in common, of which the second may not even read what
// the first has written or made.
func Disjoint(pairs []checker.Scenario) checker.Promise {
	return promise("local", 0.5, "of the pairs", locality{pairs: pairs, disjoint: true}.judge)
}

// DisjointButClock is [Disjoint], but a pair may share one word, such as a version clock.
func DisjointButClock(pairs []checker.Scenario) checker.Promise {
	return promise("local but for a clock", 0.5, "of the pairs", locality{pairs: pairs, disjoint: true, clocked: true}.judge)
}

// Apart promises that no cache line holds an index of each side of a pair. An index is a word that the
// side writes in every call.
func Apart(pair checker.Scenario) checker.Promise {
	return promise("indices apart", 0, "shared lines", func(t *trial) verdict { return apart(t, pair) })
}

// General lists the promises that need to know no more of an object than its workloads.
func General(workloads ...workload.Workload) []checker.Promise {
	all := []checker.Promise{ReadOnly, Sleeps, Scales, Ordered, LoadFactor, ReusesSlots, OnlyTables}
	for _, on := range []UnderLoad{
		Flat, FewMisses, QuietWaiting, LocalSpinning, NoAllocation, FewLocks, OneTraversal, SteadyMemory, Spread,
		FewUpdates, Depth, ShortPath, FewestStages, LinearTraffic, Grows, FewGoroutines, Speedup, Affinity,
	} {
		all = append(all, on(workloads...))
	}
	return all
}

func underLoad(name string, bound float64, unit string, measure loadJudge) UnderLoad {
	return func(workloads ...workload.Workload) checker.Promise {
		return promise(name, bound, unit, func(t *trial) verdict { return t.onEach(workloads, measure) })
	}
}

func withSearch(p checker.Promise, s checker.Search) checker.Promise {
	p.Searches = append(p.Searches, s)
	return p
}
