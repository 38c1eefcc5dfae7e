package sim

import (
	"encoding/binary"
	"math"
	"reflect"
	"unsafe"

	"lockstep/checker/sched"
)

// ranks numbers the addresses that a run has used in keys, in the order of their first use.
var ranks = map[unsafe.Pointer]uint64{}

func init() { sched.OnReset(func() { clear(ranks) }) }

// Key ranks the addresses in a key that is about to go into a map, and returns the key.
func Key[K any](key K) K {
	Identity(key)
	return key
}

// Identity encodes a comparable value so that equal values get equal bytes, the same on every
// machine and in every repeat of a run.
func Identity[K any](key K) []byte { return appendIdentity(nil, reflect.ValueOf(&key).Elem()) }

func appendIdentity(b []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case v.CanInt():
		return appendWord(b, uint64(v.Int()))
	case v.CanUint():
		return appendWord(b, v.Uint())
	case v.CanFloat():
		return appendFloat(b, v.Float())
	case v.CanComplex():
		return appendFloat(appendFloat(b, real(v.Complex())), imag(v.Complex()))
	case kind == reflect.String:
		return appendString(b, v.String())
	case kind == reflect.Array:
		for i := range v.Len() {
			b = appendIdentity(b, v.Index(i))
		}
		return b
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).Name != "_" {
				b = appendIdentity(b, v.Field(i))
			}
		}
		return b
	case v.IsZero():
		return appendWord(b, 0)
	case kind == reflect.Interface:
		return appendIdentity(appendString(b, v.Elem().Type().String()), v.Elem())
	case kind == reflect.Pointer, kind == reflect.UnsafePointer, kind == reflect.Chan:
		return appendWord(b, rank(v.UnsafePointer()))
	default: // true, or something that the map itself will refuse
		return appendWord(b, 1)
	}
}

func rank(addr unsafe.Pointer) uint64 {
	if ranks[addr] == 0 {
		ranks[addr] = uint64(len(ranks)) + 1
	}
	return ranks[addr]
}

func appendWord(b []byte, word uint64) []byte { return binary.BigEndian.AppendUint64(b, word) }

func appendString(b []byte, s string) []byte { return append(appendWord(b, uint64(len(s))), s...) }

func appendFloat(b []byte, f float64) []byte {
	if f == 0 {
		return appendWord(b, 0) // of either sign
	}
	return appendWord(b, math.Float64bits(f))
}
