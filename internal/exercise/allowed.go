package exercise

import "slices"

// Primitive is a group of synchronisation operations that the rules allow or refuse as one.
type Primitive string

// The primitives.
const (
	LoadStore      Primitive = "atomic Load and Store"
	CompareAndSwap Primitive = "atomic CompareAndSwap"
	SwapAdd        Primitive = "atomic Swap, Add, And and Or"
	Pool           Primitive = "sync.Pool"
	References     Primitive = "kit.Marked and kit.Stamped"
	Cell           Primitive = "kit.Cell"
	Mutex          Primitive = "sync.Mutex, Cond and Once"
	RWMutex        Primitive = "sync.RWMutex"
	Goroutines     Primitive = "goroutines, channels, select, WaitGroup, context and timers"
	Maps           Primitive = "Go's map"
)

// The kit's base registers. No level includes them: an exercise names the one that it builds on.
const (
	SafeSRSW        Primitive = "kit.SafeSRSW"
	SafeBoolMRSW    Primitive = "kit.SafeBoolMRSW"
	RegularBoolMRSW Primitive = "kit.RegularBoolMRSW"
	RegularSRSW     Primitive = "kit.RegularSRSW"
	AtomicSRSW      Primitive = "kit.AtomicSRSW"
	AtomicMRSW      Primitive = "kit.AtomicMRSW"
)

// The kit's objects of the consensus hierarchy. No level includes these either.
const (
	Consensus        Primitive = "kit.Consensus"
	TwoDequeuerQueue Primitive = "kit.Queue"
	Assign23         Primitive = "kit.Assign23"
	TwoPopperStack   Primitive = "kit.Stack"
	LLSC             Primitive = "kit.LLSC"
)

// What a thread may wait with besides locks. [Goroutines] includes Contexts.
const (
	Parker   Primitive = "kit.Parker"
	Contexts Primitive = "context, without deadlines of your own or receiving from Done"
)

// The kit's models of memory, which no level includes.
const (
	Orders Primitive = "kit.Word and kit.Fence"
	Heap   Primitive = "kit.Alloc and kit.Free"
)

// Allowed is the set of primitives that a solution may use.
type Allowed []Primitive

// The levels, each of which contains the one before.
var (
	Registers  = Allowed{Maps, LoadStore}
	Atomics    = Registers.With(CompareAndSwap, SwapAdd, Pool, References, Cell)
	Locks      = Atomics.With(Mutex, RWMutex)
	Everything = Locks.With(Goroutines)
)

// Has reports whether p is allowed.
func (a Allowed) Has(p Primitive) bool { return slices.Contains(a, p) }

// With returns a and more.
func (a Allowed) With(more ...Primitive) Allowed { return slices.Concat(a, more) }

// Without returns a less some primitives.
func (a Allowed) Without(less ...Primitive) Allowed {
	return slices.DeleteFunc(slices.Clone(a), Allowed(less).Has)
}
