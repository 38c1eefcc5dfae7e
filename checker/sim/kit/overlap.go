package kit

import (
	"reflect"

	"lockstep/checker/sched"
)

// overlappingRead is the result of a read that falls within a write. Each read chooses afresh, so
// one that returns the new value may be followed by one that returns the old.
func overlappingRead[T any](s strength, old, next T) T {
	if s == regular {
		return [...]T{old, next}[sched.Draw(2)]
	}
	// Garbage comes first and last, where the moods of the dice favour it.
	switch sched.Draw(4) {
	case 0:
		garble(reflect.ValueOf(&next).Elem(), false)
	case 1:
		return old
	case 3:
		garble(reflect.ValueOf(&next).Elem(), true)
	}
	return next
}

// garble changes every part of v: a little, which is plausible and so misleads, or wildly.
func garble(v reflect.Value, wildly bool) {
	v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem() // even if it is an unexported field
	change := uint64(1)
	if wildly {
		sched.Unprovable("the garbage of a safe register")
		change = sched.Noise()
	}
	switch {
	case v.Kind() == reflect.Bool:
		v.SetBool(v.Bool() != (change%2 == 1))
	case v.CanInt():
		v.SetInt(v.Int() + int64(change))
	case v.CanUint():
		v.SetUint(v.Uint() + change)
	case v.CanFloat():
		v.SetFloat(v.Float() + float64(int64(change)))
	case v.CanComplex():
		v.SetComplex(v.Complex() + complex(float64(int64(change)), 0))
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			garble(v.Index(i), wildly)
		}
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			garble(field, wildly)
		}
	}
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	case reflect.Chan, reflect.Func, reflect.Interface, reflect.Map, reflect.Pointer, reflect.Slice,
		reflect.String, reflect.UnsafePointer:
		return true
	}
	return false
}
