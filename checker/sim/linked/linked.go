// Package linked stands in for the functions of the runtime that libraries reach with go:linkname.
// The rewriter points those directives here.
package linked

import (
	"reflect"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
	"lockstep/checker/sim/maphash"
	simtime "lockstep/checker/sim/time"
)

func Rand32() uint32            { return uint32(sched.Noise()) }
func Rand63() int64             { return int64(sched.Noise() >> 1) }
func Rand64() uint64            { return sched.Noise() }
func RandWord() uint            { return uint(sched.Noise()) }
func RandBelow(n uint32) uint32 { return uint32(uint64(Rand32()) * uint64(n) >> 32) }

func Memhash(p unsafe.Pointer, seed, size uintptr) uintptr {
	return hash(seed, unsafe.Slice((*byte)(p), size))
}

func Memhash32(p unsafe.Pointer, seed uintptr) uintptr { return Memhash(p, seed, 4) }
func Memhash64(p unsafe.Pointer, seed uintptr) uintptr { return Memhash(p, seed, 8) }

func Strhash(p unsafe.Pointer, seed uintptr) uintptr { return hash(seed, []byte(*(*string)(p))) }

func Nilinterhash(p unsafe.Pointer, seed uintptr) uintptr {
	return hash(seed, sim.Identity(*(*any)(p)))
}

// Typehash hashes the value at p, whose type the runtime describes at typ.
func Typehash(typ, p unsafe.Pointer, seed uintptr) uintptr {
	boxed := [2]unsafe.Pointer{typ}
	value := reflect.NewAt(reflect.TypeOf(*(*any)(unsafe.Pointer(&boxed))), p).Elem()
	return hash(seed, sim.Identity(value.Interface()))
}

func hash(seed uintptr, data []byte) uintptr { return uintptr(maphash.Seeded(uint64(seed), data)) }

// Nanotime never reads 0, which callers take for "never".
func Nanotime() int64 { return sched.Now() + 1e9 }

func Now() (seconds int64, nanos int32, monotonic int64) {
	now := simtime.Now()
	return now.Unix(), int32(now.Nanosecond()), sched.Peek() + 1e9
}

func Yield()           { sched.Yield() }
func Procyield(uint32) { sched.Yield() }

func CanSpin(turns int) bool { return turns < 4 && sched.Processors() > 1 }
