package rewrite

import (
	"strings"

	"lockstep/grader/internal/source"
)

// standIn says what becomes of the package-level names of one package.
type standIn struct {
	dir     string // under checker/sim
	swapped string // the names that dir replaces
	kept    string // the names that work as they are; the rest do not work at all
}

// allOthers, as standIn.kept, keeps every name that is not swapped.
const allOthers = "*"

var standIns = map[string]standIn{
	"container/list": {
		dir:     "list",
		swapped: "List New",
		kept:    "Element",
	},
	"context": {
		dir: "context",
		swapped: `AfterFunc Cause WithCancel WithCancelCause WithDeadline WithDeadlineCause
			WithTimeout WithTimeoutCause`,
		kept: allOthers,
	},
	"fmt": {
		dir:     "fmt",
		swapped: "Print Printf Println",
		kept: `Append Appendf Appendln Errorf FormatString Formatter Fprint Fprintf Fprintln Fscan Fscanf
			Fscanln GoStringer ScanState Scanner Sprint Sprintf Sprintln Sscan Sscanf Sscanln State Stringer`,
	},
	"hash/maphash": {
		dir:     "maphash",
		swapped: "Bytes Comparable Hash MakeSeed Seed String WriteComparable",
	},
	source.KitPath: {
		dir: "kit",
		swapped: `AtomicMRSW AtomicSRSW Cell Marked Parker RegularBoolMRSW RegularSRSW SafeBoolMRSW SafeSRSW
			Assign23 Consensus Link LLSC Queue Stack
			Stamped
			AcqRel Acquire Fence Order Relaxed Release SeqCst Word Alloc Free`,
		kept: "CacheLine Pad Sequential",
	},
	"log": {
		dir:     "log",
		swapped: "Default Fatal Fatalf Fatalln Logger New Output Panic Panicf Panicln Print Printf Println Writer",
		kept:    allOthers,
	},
	"maps": {
		dir:     "maps",
		swapped: "All Clone Collect Copy DeleteFunc Equal EqualFunc Insert Keys Values",
	},
	"math/rand": {
		dir: "rand",
		swapped: `ExpFloat64 Float32 Float64 Int Int31 Int31n Int63 Int63n Intn New NewSource NewZipf
			NormFloat64 Perm Rand Read Seed Shuffle Uint32 Uint64`,
		kept: "Source Source64 Zipf",
	},
	"math/rand/v2": {
		dir: "randv2",
		swapped: `ChaCha8 ExpFloat64 Float32 Float64 Int Int32 Int32N Int64 Int64N IntN N New NewChaCha8 NewPCG
			NewZipf NormFloat64 PCG Perm Rand Shuffle Uint Uint32 Uint32N Uint64 Uint64N UintN`,
		kept: "Source Zipf",
	},
	"runtime": {
		dir:     "runtime",
		swapped: "GC GOMAXPROCS Gosched NumCPU",
		kept:    "Error KeepAlive",
	},
	"slices": {
		dir: "slices",
		swapped: `All AppendSeq Backward BinarySearch BinarySearchFunc Clone Collect Compact CompactFunc
			Compare CompareFunc Concat Contains ContainsFunc Delete DeleteFunc Equal EqualFunc Grow Index
			IndexFunc Insert IsSorted IsSortedFunc Max MaxFunc Min MinFunc Repeat Replace Reverse Sort
			SortFunc SortStableFunc Sorted SortedFunc SortedStableFunc Values`,
		kept: allOthers,
	},
	"sort": {
		dir: "sort",
		swapped: `Float64s Float64sAreSorted Ints IntsAreSorted SearchFloat64s SearchInts SearchStrings Slice
			SliceStable Strings StringsAreSorted`,
		kept: allOthers,
	},
	"sync": {
		dir:     "sync",
		swapped: "Cond Mutex NewCond Once OnceFunc OnceValue OnceValues Pool RWMutex WaitGroup",
		kept:    "Locker",
	},
	"sync/atomic": {
		dir: "atomic",
		swapped: `Bool Int32 Int64 Pointer Uint32 Uint64 Uintptr Value
			AddInt32 AddInt64 AddUint32 AddUint64 AddUintptr
			AndInt32 AndInt64 AndUint32 AndUint64 AndUintptr
			CompareAndSwapInt32 CompareAndSwapInt64 CompareAndSwapPointer
			CompareAndSwapUint32 CompareAndSwapUint64 CompareAndSwapUintptr
			LoadInt32 LoadInt64 LoadPointer LoadUint32 LoadUint64 LoadUintptr
			OrInt32 OrInt64 OrUint32 OrUint64 OrUintptr
			StoreInt32 StoreInt64 StorePointer StoreUint32 StoreUint64 StoreUintptr
			SwapInt32 SwapInt64 SwapPointer SwapUint32 SwapUint64 SwapUintptr`,
	},
	"time": {
		dir:     "time",
		swapped: "After AfterFunc NewTicker NewTimer Now Since Sleep Tick Ticker Timer Until",
		kept:    allOthers,
	},
}

// ordinaryStandIns come first for [Ordinary] code. Any name that has no stand-in at all is kept.
var ordinaryStandIns = map[string]standIn{
	"fmt": {dir: "process", swapped: "Print Printf Println"},
	"io":  {dir: "io", swapped: "Pipe PipeReader PipeWriter"},
	"log": {dir: "logger", swapped: "Default Logger New Output Panic Panicf Panicln Print Printf Println SetOutput Writer"},
	// The standard library takes a Rand, also in the method of a quick.Generator.
	"math/rand":    {kept: "New NewZipf Rand"},
	"math/rand/v2": {kept: "New NewZipf Rand"},
	"os":           {dir: "testing", swapped: "Exit"},
	"runtime": {
		dir:     "process",
		swapped: "AddCleanup Caller GC GOMAXPROCS LockOSThread NumGoroutine SetFinalizer Stack UnlockOSThread",
	},
	"sync": {dir: "sync", swapped: "Map"},
	"testing": {
		dir:     "testing",
		swapped: "AllocsPerRun B Benchmark BenchmarkResult CoverMode Coverage F Init InternalTest M PB Short T TB Testing Verbose",
	},
	"testing/synctest": {dir: "testing", swapped: "Test Wait"},
}

// Supported reports whether a package-level name works under the scheduler. It has no objection to
// a package without stand-ins: which of those may be imported is for the rules to say.
func Supported(pkgPath, name string) bool {
	s, ok := standIns[pkgPath]
	return !ok || s.kept == allOthers || hasWord(s.swapped, name) || hasWord(s.kept, name)
}

// standInFor returns the path of the package that replaces a name, if one does.
func (p *packageState) standInFor(pkgPath, name string) (path string, ok bool) {
	s := ordinaryStandIns[pkgPath]
	if p.ordinary == nil || !hasWord(s.swapped, name) && !hasWord(s.kept, name) {
		s = standIns[pkgPath]
	}
	return simPath + "/" + s.dir, hasWord(s.swapped, name)
}

func hasWord(words, word string) bool {
	for w := range strings.FieldsSeq(words) {
		if w == word {
			return true
		}
	}
	return false
}
