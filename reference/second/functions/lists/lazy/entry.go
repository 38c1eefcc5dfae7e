package lazy

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

type entry struct {
	key        int
	next       unsafe.Pointer
	dead, busy uint32
}

func newEntry(key int, next *entry) *entry { return &entry{key: key, next: unsafe.Pointer(next)} }

func (e *entry) successor() *entry { return (*entry)(atomic.LoadPointer(&e.next)) }
func (e *entry) link(next *entry)  { atomic.StorePointer(&e.next, unsafe.Pointer(next)) }
func (e *entry) alive() bool       { return atomic.LoadUint32(&e.dead) == 0 }
func (e *entry) kill()             { atomic.StoreUint32(&e.dead, 1) }
func (e *entry) unlock()           { atomic.StoreUint32(&e.busy, 0) }

func (e *entry) lock() {
	for atomic.SwapUint32(&e.busy, 1) == 1 {
		runtime.Gosched()
	}
}
