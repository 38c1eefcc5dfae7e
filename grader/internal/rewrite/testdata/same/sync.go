package same

import (
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"lockstep/assignments/kit"
)

func together(bodies ...func()) {
	var group sync.WaitGroup
	for _, body := range bodies {
		group.Add(1)
		go func() {
			defer group.Done()
			body()
		}()
	}
	group.Wait()
}

func (Cases) Atomics() string {
	var (
		n       atomic.Int32
		old     uint64
		b       atomic.Bool
		pointer unsafe.Pointer
		value   atomic.Value
	)
	add := func() { n.Add(2); atomic.AddUint64(&old, 3) }
	together(add, add)
	target := &node{key: 5}
	swapped := atomic.CompareAndSwapPointer(&pointer, nil, unsafe.Pointer(target))
	empty := value.Load()
	value.Store([]int{1})
	value.Store([]int{2})
	return list(n.Or(1), n.And(3), n.Swap(9), n.CompareAndSwap(8, 0), n.Load(), old, b.Swap(true), swapped,
		(*node)(atomic.LoadPointer(&pointer)).key, empty, value.Swap([]int{3}),
		caught(func() { value.Store(nil) }), caught(func() { value.CompareAndSwap(1, []int{}) }))
}

func (Cases) WaitLoops() string {
	var turn atomic.Int32
	shared := 0
	pass := func(wait func(mine func() bool)) func() {
		id := int32(shared)
		shared++
		return func() {
			wait(func() bool { return turn.Load() == id })
			shared *= 2
			turn.Add(1)
		}
	}
	var recurse func(func() bool)
	recurse = func(mine func() bool) {
		if !mine() {
			runtime.Gosched()
			recurse(mine)
		}
	}
	together(pass(recurse), pass(func(mine func() bool) {
		for !mine() {
		}
	}), pass(func(mine func() bool) {
		for !mine() {
			time.Sleep(time.Microsecond)
		}
	}))
	return list(shared)
}

func (Cases) LocksAndConditions() string {
	var mu sync.Mutex
	var rw sync.RWMutex
	var once sync.Once
	changed := sync.Cond{L: &mu}
	var arrived, table, initialised int
	lazy := sync.OnceValue(func() *node { return &node{key: 4} })
	body := func() {
		once.Do(func() { initialised++ })
		rw.Lock()
		table += initialised * lazy().key
		rw.Unlock()
		rw.RLock()
		_ = table
		rw.RUnlock()
		mu.Lock()
		defer mu.Unlock()
		arrived++
		changed.Broadcast()
		for arrived < 3 {
			changed.Wait()
		}
	}
	together(body, body, body)
	return list(arrived, table, mu.TryLock(), mu.TryLock(), rw.TryRLock(), rw.TryLock(),
		caught(sync.OnceFunc(func() { panic("once") })), caught(new(sync.WaitGroup).Done))
}

func (Cases) PoolHandsItemsOver() string {
	pool := sync.Pool{New: func() any { return new(node) }}
	use := func() {
		n := pool.Get().(*node)
		n.key++
		pool.Put(n)
	}
	together(use, use, use)
	return list(new(sync.Pool).Get())
}

func (Cases) StepsInsideAPulledIterator() string {
	var n atomic.Int64
	pull := func() {
		next, stop := iter.Pull(func(yield func(int64) bool) {
			for yield(n.Add(1)) {
			}
		})
		defer stop()
		next()
		next()
	}
	together(pull, pull)
	return list(n.Load())
}

func (Cases) KitOrdersMemory() string {
	var s struct {
		marked kit.Marked[node]
		_      kit.Pad
		cell   kit.Cell[*node]
	}
	publish := func(n *node, store func(*node)) func() { return func() { n.key++; store(n) } }
	sum := 0
	together(publish(&node{}, s.cell.Store), publish(&node{}, func(n *node) { s.marked.CompareAndSwap(nil, n, false, true) }), func() {
		for {
			if n, marked := s.marked.Load(); marked && s.cell.Load() != nil {
				sum = n.key + s.cell.Load().key
				return
			}
		}
	})
	return list(sum, unsafe.Sizeof(s))
}
