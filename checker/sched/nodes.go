package sched

import (
	"fmt"
	"reflect"
	"unsafe"

	"lockstep/checker/failure"
)

// nodeHeap is a run's memory that is freed by hand.
type nodeHeap struct {
	nodes []*node
	pools []*nodePool
	live  int
	freed int // and not yet handed out again
}

// nodePool holds the freed nodes of one type. The latest is the first to be used again.
type nodePool struct {
	typ   reflect.Type
	nodes []*node
}

type node struct {
	Place
	pool    *nodePool
	freed   bool
	excused bool  // it need not be freed
	mark    int   // of its latest Alloc or Free, in a run with a tracer
	handed  Stamp // from a Free to the next Alloc
}

// Misuse says how a run has gone wrong with a node.
type Misuse struct {
	Node Place
	Acts []Act // in the order of the run
}

// Act is a step or an access that is part of a [Misuse].
type Act struct {
	Verb string // such as "frees"
	Mark int    // what [Tracer.Mark] returned at it; 0 in a run without a tracer
}

func (h *nodeHeap) poolOf(typ reflect.Type) *nodePool {
	for _, p := range h.pools {
		if p.typ == typ {
			return p
		}
	}
	h.pools = append(h.pools, &nodePool{typ: typ})
	return h.pools[len(h.pools)-1]
}

// heapStep gives the run in which an Alloc or a Free is a step, or nil. Neither is ever just a part of a print.
func heapStep() *Run {
	away.runFor(Update)
	Step(Idle, nil, 0)
	return current
}

// Alloc is a step that gives a zero T, which must be freed. To an [Observer] it is no allocation.
func Alloc[T any]() *T {
	r := heapStep()
	if r == nil {
		return new(T)
	}
	h := &r.heap
	pool := h.poolOf(reflect.TypeFor[T]())
	var n *node
	if last := len(pool.nodes) - 1; last >= 0 {
		n, pool.nodes = pool.nodes[last], pool.nodes[:last]
		n.handed.Acquire()
		r.overwrite(n, Act{"allocates", r.mark()})
		h.freed--
	} else {
		fresh := new(struct {
			value T
			_     uint64 // so that it has an address, and cells, of its own
		})
		n = r.newNode(unsafe.Pointer(fresh), pool)
	}
	n.freed, n.excused, n.mark = false, false, r.mark()
	h.live++
	var zero T
	*(*T)(n.Addr) = zero
	return (*T)(n.Addr)
}

func (r *Run) newNode(addr unsafe.Pointer, pool *nodePool) *node {
	n := &node{Place: Place{addr, pool.typ}, pool: pool}
	r.heap.nodes = append(r.heap.nodes, n)
	for offset := uintptr(0); offset < max(n.Type.Size(), 1); offset += cellBytes {
		r.memory.cell(unsafe.Add(addr, offset)).node = n
	}
	r.fill(int(n.Type.Size() / cellBytes))
	if r.Tracer != nil {
		r.Tracer.Allocated(Allocation{Place: n.Place, Count: 1})
	}
	return n
}

// Free is a step that gives back what [Alloc] gave, and counts as a write of all of it. It describes itself.
func Free[T any](p *T) {
	r := heapStep()
	if r == nil {
		return
	}
	if Tracing() {
		Describe("Free(" + Show(p) + ")")
	}
	if p == nil {
		return
	}
	place, now := Place{unsafe.Pointer(p), reflect.TypeFor[T]()}, Act{"frees", r.mark()}
	n := r.nodeAt(place.Addr)
	switch {
	case n == nil || n.Place != place:
		r.misuse("not from the heap", "Only a pointer that kit.Alloc has returned may be freed.", place, now)
	case n.freed:
		r.misuse("second free", "The node is freed twice. Let one step decide which thread frees it, and forget it afterwards.",
			place, Act{"frees", n.mark}, Act{"again frees", now.Mark})
	}
	r.overwrite(n, now)
	n.freed, n.mark, n.pool.nodes = true, now.Mark, append(n.pool.nodes, n)
	n.handed.Release()
	r.heap.live, r.heap.freed = r.heap.live-1, r.heap.freed+1
}

const freeLater = "Free a node only when no thread can still follow a pointer to it."

// overwrite finds a use that could as well have come between a Free and the next Alloc. A plain one is no
// step, so no schedule may show it there.
func (r *Run) overwrite(n *node, act Act) {
	defer func() {
		if race := r.fault.Race; race != nil {
			r.fault.Kind, r.fault.Title, r.fault.Race = failure.Memory, "use after free", nil
			r.fault.Message = "Nothing orders the two, so the node may be used after it is freed. " + freeLater
			r.fault.Misuse = &Misuse{n.Place, []Act{{verbs[race.First.Write], race.First.Number}, act}}
		}
	}()
	if size := n.Type.Size(); checking && size > 0 {
		r.checkRange(n.Addr, size, true)
	} else if r.Screen && !r.alone {
		r.memory.suspect = true
	}
}

var verbs = map[bool]string{false: "reads", true: "writes"}

// checkUse ends the run if addr lies in a node that is freed.
func (r *Run) checkUse(addr unsafe.Pointer, write bool) {
	if n := r.nodeAt(addr); n != nil && n.freed {
		r.misuse("use after free", "The node is used after it was freed. "+freeLater, n.Place, Act{"frees", n.mark}, Act{verbs[write], r.mark()})
	}
}

func (r *Run) nodeAt(addr unsafe.Pointer) *node {
	if s := r.memory.find(uintptr(addr) / cellBytes); s.epoch == r.memory.epoch {
		return s.cell.node
	}
	return nil
}

func (r *Run) mark() int {
	if r.Tracer == nil {
		return 0
	}
	return r.Tracer.Mark()
}

func (r *Run) misuse(title, message string, node Place, acts ...Act) {
	r.fail(Fault{Kind: failure.Memory, Title: title, Message: message, Thread: running.ID, Site: Here(), Misuse: &Misuse{node, acts}})
	panic(unwinding{})
}

// LiveNodes counts what the run in progress has from [Alloc] and has yet to free.
func LiveNodes() int {
	if current == nil {
		return 0
	}
	return current.heap.live
}

// InLiveNode reports whether p points into such a node.
func InLiveNode[T any](p *T) bool {
	if current == nil {
		return false
	}
	n := current.nodeAt(unsafe.Pointer(p))
	return n != nil && !n.freed
}

// ExcuseNodes lets the nodes that are live now stay so for ever.
func ExcuseNodes() {
	for _, n := range current.heap.nodes {
		n.excused = true
	}
}

// MemoryLeak is the title of the fault of [CheckNodesFreed].
const MemoryLeak = "memory leak"

// CheckNodesFreed ends the run if a node is still live. When completes "The node is not freed".
func CheckNodesFreed(when string) {
	r := current
	if r == nil {
		return
	}
	var leaked []*node
	for _, n := range r.heap.nodes {
		if !n.freed && !n.excused {
			leaked = append(leaked, n)
		}
	}
	if len(leaked) == 0 {
		return
	}
	message := "The node is not freed " + when
	if len(leaked) > 1 {
		message += fmt.Sprintf(", like %d more", len(leaked)-1)
	}
	r.misuse(MemoryLeak, message+". Every kit.Alloc needs one kit.Free, on every path.", leaked[0].Place, Act{"allocates", leaked[0].mark})
}
