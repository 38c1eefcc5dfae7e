// Package faulty holds programs that go wrong in some schedule, at the line that says so.
package faulty

import (
	"container/list"
	"maps"
	"math/rand"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
)

type Cases struct{}

type node struct {
	key   int
	items []int
	table map[int]int
	fixed [2]int
	*base
}

type base struct{ id int }

func (b base) value() int { return b.id }
func (b *base) touch()    {}

func newNode() *node { return &node{items: []int{2, 1}, table: map[int]int{0: 0}, base: &base{}} }

// against runs two functions with nothing to order them. The second is the one that gets caught.
func against(first, second func(n *node)) {
	n := newNode()
	var group sync.WaitGroup
	group.Go(func() { first(n) })
	group.Go(func() { second(n) })
	group.Wait()
}

func writeKey(n *node)   { n.key = 1 }
func writeItem(n *node)  { n.items[1] = 1 }
func readItem(n *node)   { _ = n.items[1] }
func writeEntry(n *node) { n.table[5] = 1 }
func readEntry(n *node)  { _ = n.table[5] }
func writeArray(n *node) { n.fixed[1] = 1 }
func writeID(n *node)    { n.id = 1 }

var global int

func (Cases) Field()       { against(writeKey, func(n *node) { _ = n.key }) }                        // want: race
func (Cases) Increment()   { against(writeKey, func(n *node) { n.key++ }) }                          // want: race
func (Cases) WholeStruct() { against(writeKey, func(n *node) { _ = *n }) }                           // want: race
func (Cases) Global()      { against(func(*node) { global = 1 }, func(*node) { _ = global }) }       // want: race
func (Cases) Element()     { against(readItem, func(n *node) { n.items[0], n.items[1] = 1, 2 }) }    // want: race
func (Cases) CopyFrom()    { against(writeItem, func(n *node) { copy(make([]int, 2), n.items) }) }   // want: race
func (Cases) CopyTo()      { against(readItem, func(n *node) { copy(n.items, []int{1, 2}) }) }       // want: race
func (Cases) AppendTo()    { against(readItem, func(n *node) { _ = append(n.items[:1], 1) }) }       // want: race
func (Cases) AppendGrows() { against(writeItem, func(n *node) { _ = append(n.items, 1) }) }          // want: race
func (Cases) AppendFrom()  { against(writeItem, func(n *node) { _ = append([]int{}, n.items...) }) } // want: race
func (Cases) Clear()       { against(readItem, func(n *node) { clear(n.items) }) }                   // want: race
func (Cases) ToArray()     { against(writeItem, func(n *node) { _ = [2]int(n.items) }) }             // want: race
func (Cases) Contains()    { against(writeItem, func(n *node) { _ = slices.Contains(n.items, 7) }) } // want: race
func (Cases) Sort()        { against(readItem, func(n *node) { sort.Ints(n.items) }) }               // want: race
func (Cases) MapLookup()   { against(writeEntry, func(n *node) { _, _ = n.table[1] }) }              // want: race
func (Cases) MapLength()   { against(writeEntry, func(n *node) { _ = len(n.table) }) }               // want: race
func (Cases) MapUpdate()   { against(readEntry, func(n *node) { n.table[1]++ }) }                    // want: race
func (Cases) MapDelete()   { against(readEntry, func(n *node) { delete(n.table, 0) }) }              // want: race
func (Cases) MapClone()    { against(writeEntry, func(n *node) { _ = maps.Clone(n.table) }) }        // want: race
func (Cases) Receiver()    { against(writeID, func(n *node) { n.value() }) }                         // want: race

func (Cases) EmbeddedPointer() {
	against(func(n *node) { n.base = nil }, func(n *node) { n.touch() }) // want: race
}

func (Cases) RangeOverSlice() {
	against(writeItem, func(n *node) {
		for _, v := range n.items { // want: race
			_ = v
		}
	})
}

func (Cases) RangeOverArray() {
	against(writeArray, func(n *node) {
		for _, v := range n.fixed { // want: race
			_ = v
		}
	})
}

func (Cases) RangeOverMap() {
	against(writeEntry, func(n *node) {
		for range n.table { // want: race
		}
	})
}

func (Cases) RangeAssigns() {
	against(writeKey, func(n *node) {
		for n.key = range 1 { // want: race
		}
	})
}

func (Cases) LoopPost() {
	against(writeKey, func(n *node) {
		for i := 0; i < 1; i, n.key = 1, 1 { // want: race
			_ = i
		}
	})
}

func (Cases) CapturedLocal() {
	count := 0
	against(func(*node) { count++ }, func(*node) {
		_ = count // want: race
	})
}

func (Cases) Redeclared() {
	a := 0
	done := make(chan int, 1)
	go func(p *int) { done <- *p }(&a)
	done <- 0
	a, b := 1, 2 // want: race
	_ = b
}

func (Cases) NamedResult() {
	var step atomic.Int32
	func() (result int) {
		go func() { result++ }()
		step.Load()
		return
	}() // want: race
}

func (Cases) PlainAgainstAtomic() {
	var word int32
	against(func(*node) { atomic.StoreInt32(&word, 1) }, func(*node) { _ = word }) // want: race
}

func (Cases) SharedGenerator() {
	random := rand.New(rand.NewSource(1))
	against(func(*node) { random.Int() }, func(*node) { random.Intn(5) }) // want: race
}

func (Cases) SharedList() {
	var l list.List
	against(func(*node) { l.PushBack(1) }, func(*node) { l.Front() }) // want: race
}

func (Cases) WriteUnderReadLock() {
	var rw sync.RWMutex
	write := func(n *node) {
		rw.RLock()
		n.key = 1 // want: race
		rw.RUnlock()
	}
	against(write, write)
}

func (Cases) WriteComesAfterTheUnlock() {
	var mu sync.Mutex
	unlock := func() int { mu.Unlock(); return 1 }
	write := func(n *node) {
		mu.Lock()
		n.key = unlock() // want: race
	}
	against(write, write)
}

func (Cases) BufferedSendWaitsForNobody() {
	c := make(chan int, 1)
	against(func(n *node) { n.key = 1; <-c }, func(n *node) {
		c <- 1
		_ = n.key // want: race
	})
}

func (Cases) SemaphoreOfTwo() {
	semaphore := make(chan int, 2)
	write := func(n *node) {
		semaphore <- 1
		n.key++ // want: race
		<-semaphore
	}
	against(write, write)
}

func (Cases) OneLineOfSeveral() {
	against(writeKey, func(n *node) {
		_ = len(n.items) +
			n.key + // want: race
			newNode().
				value()
	})
}
