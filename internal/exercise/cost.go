package exercise

// The promises that the cost check judges, by counting in the cache model. A call is one
// operation of a workload, so a Lock with its Unlock is one. A miss is a coherence miss on an
// atomic or a lock; plain bookkeeping is not held against a solution.
var (
	// Flat: misses per call at 64 cores are at most Bound, and at most FlatGrowth times those at 4.
	Flat = Promise{Check: Cost, Property: "flat", Bound: 11}
	// FewMisses: misses per call at 64 cores are at most Bound, once delays are scaled to suit the model.
	FewMisses = Promise{Check: Cost, Property: "few misses", Bound: 40}
	// QuietWaiting: with the holder frozen, waiters soon miss at most Bound times in 1000 steps.
	QuietWaiting = Promise{Check: Cost, Property: "quiet waiting", Bound: 1}
	// LocalSpinning: at most a share Bound of the calls wait on a word that is not the thread's own.
	LocalSpinning = Promise{Check: Cost, Property: "local spinning", Bound: 0.25}
	// NoAllocation: after warm-up, a call adds at most Bound new objects to the shared one, on average.
	NoAllocation = Promise{Check: Cost, Property: "no allocation", Bound: 0.05}
	// Local: at most a share Bound of the family's pairs of distant updates write a common word.
	Local = Promise{Check: Cost, Property: "local", Bound: 0.5}
	// LocalButClock: as Local, but the updates of a pair may share one word, such as a version clock.
	LocalButClock = Promise{Check: Cost, Property: "local but for a clock", Bound: 0.5}
	// FewLocks: a call among 512 keys takes at most Bound times the locks of one among 32.
	FewLocks = Promise{Check: Cost, Property: "few locks", Bound: 3}
	// OneTraversal: an undisturbed call passes each node on its way at most Bound times, on average.
	OneTraversal = Promise{Check: Cost, Property: "one traversal", Bound: 1.4}
	// ReadOnly: under no schedule does a call write shared memory, or try to.
	ReadOnly = Promise{Check: Cost, Property: "read-only"}
	// Apart: Bound cache lines hold an index of each side, which is a word that it writes in every call.
	Apart = Promise{Check: Cost, Property: "indices apart"}
	// SteadyMemory: in a long run that holds no more items than before, a call adds at most Bound bytes.
	SteadyMemory = Promise{Check: Cost, Property: "steady memory", Bound: 1}
	// Spread: at 64 cores, no word or lock is changed by more than a share Bound of the calls.
	Spread = Promise{Check: Cost, Property: "spread", Bound: 0.5}
	// FewUpdates: at most a share Bound of a lone thread's calls make a read-modify-write.
	FewUpdates = Promise{Check: Cost, Property: "few read-modify-writes", Bound: 0.05}
	// Depth: in a network of width 64, no token passes more than Bound balancers.
	Depth = Promise{Check: Cost, Property: "depth", Bound: 21}
	// ShortPath: the critical path of a barrier's round with 64 threads is at most Bound times that
	// with 8. A logarithm grows 2 times.
	ShortPath = Promise{Check: Cost, Property: "logarithmic path", Bound: 4}
	// FewestStages: a barrier's round takes at most Bound stages more than ⌈log2 n⌉. In a stage each
	// thread reads one word that another has changed.
	FewestStages = Promise{Check: Cost, Property: "fewest stages"}
	// LinearTraffic: a barrier's round with 64 threads costs at most Bound misses for each, false sharing aside.
	LinearTraffic = Promise{Check: Cost, Property: "linear traffic", Bound: 9}
	// Sleeps: a call that has to wait blocks within Bound steps.
	Sleeps = Promise{Check: Cost, Property: "sleeps", Bound: 5_000}
	// Scales: a call among 100,000 keys touches at most Bound times the words of one among 100.
	// A logarithm grows 2.5 times.
	Scales = Promise{Check: Cost, Property: "scales", Bound: 6}
	// Ordered: at most a share Bound of the pairs of absent keys with no key between them are looked
	// for in different places. A hash table breaks this.
	Ordered = Promise{Check: Cost, Property: "ordered", Bound: 0.5}
	// Grows: beyond GrowsSlack, the object holds at most Bound bytes for each key and unit of capacity.
	Grows = Promise{Check: Cost, Property: "grows", Bound: 512}
	// LoadFactor: with two keys per unit of capacity, a call on a set of capacity 16,384 touches at
	// most Bound times the words of one on a set of capacity 16.
	LoadFactor = Promise{Check: Cost, Property: "steps follow the load factor", Bound: 3}
	// ReusesSlots: however many keys pass through a set, all the memory that it has ever held comes
	// to at most GrowsSlack and Bound bytes for each unit of capacity.
	ReusesSlots = Promise{Check: Cost, Property: "reuses removed slots", Bound: 512}
	// OnlyTables: while a set grows to thousands of keys, a call adds at most Bound new objects to it, on average.
	OnlyTables = Promise{Check: Cost, Property: "allocates only tables", Bound: 0.1}
	// FewGoroutines: a task pool starts at most Bound goroutines for each of its workers.
	FewGoroutines = Promise{Check: Cost, Property: "few goroutines", Bound: 1}
	// Speedup: a pool of P workers ends a computation within Bound times work/P + span.
	Speedup = Promise{Check: Cost, Property: "speedup", Bound: 3}
	// Affinity: at most a share Bound of a pool's tasks run on another goroutine than the one that made them.
	Affinity = Promise{Check: Cost, Property: "affinity", Bound: 0.6}
)

// FlatGrowth is how many times more misses [Flat] allows at 64 cores than at 4.
const FlatGrowth = 1.5

// GrowsSlack is the memory, in bytes, that [Grows] allows even an empty object.
const GrowsSlack = 32 << 10
