// Package exchanger has each waiter post an offer of its own. A partner first takes the offer out
// of the slot, and then answers it.
package exchanger

import (
	"runtime"
	"sync/atomic"
	"time"
)

type offer[T any] struct {
	value  T
	answer atomic.Pointer[T]
}

// Exchanger is a meeting place for any number of threads.
type Exchanger[T any] struct {
	slot atomic.Pointer[offer[T]]
}

// New returns an exchanger at which nobody is waiting.
func New[T any]() *Exchanger[T] { return &Exchanger[T]{} }

// Exchange swaps value for that of another call. It tries once even without any patience.
func (e *Exchanger[T]) Exchange(value T, patience time.Duration) (T, bool) {
	var none T
	start, mine := time.Now(), &offer[T]{value: value}
	for !e.slot.CompareAndSwap(nil, mine) {
		if other := e.slot.Load(); other != nil && e.slot.CompareAndSwap(other, nil) {
			other.answer.Store(&value)
			return other.value, true
		}
		if time.Since(start) >= patience {
			return none, false
		}
	}
	// If the offer cannot be withdrawn, an answer is on its way.
	for mine.answer.Load() == nil {
		if time.Since(start) >= patience && e.slot.CompareAndSwap(mine, nil) {
			return none, false
		}
		runtime.Gosched()
	}
	return *mine.answer.Load(), true
}
