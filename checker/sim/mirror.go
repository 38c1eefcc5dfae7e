package sim

import (
	"reflect"
	"unsafe"

	"lockstep/checker/sched"
)

// Ordinary code shares channels with code that is not rewritten. That code may look at ours, as
// assert.Len does through reflect, so the real channel mirrors the side state. What it does to its own
// cannot be seen, so those are refused.

// isOurs is where a run notes that it has made the channel. The first word has the side state.
func isOurs(channel unsafe.Pointer) *bool {
	return sched.State[bool](sched.WordAt(unsafe.Add(channel, unsafe.Sizeof(uintptr(0))), 0))
}

func claim[T any](reference T) {
	if reflect.TypeFor[T]().Kind() == reflect.Chan {
		*isOurs(address(reference)) = true
	}
}

func mirrorOf[T any](addr unsafe.Pointer) chan T {
	if !*isOurs(addr) {
		Refuse("This channel comes from code that is not rewritten, so the scheduler cannot see its other end.")
	}
	return *(*chan T)(unsafe.Pointer(&addr))
}

func (c *channel[T]) mirrorPush(value T) {
	select {
	case c.mirror <- value:
	default:
	}
}

func (c *channel[T]) mirrorPop() {
	select {
	case <-c.mirror:
	default:
	}
}
