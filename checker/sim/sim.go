// Package sim gives rewritten code the parts of the language that must come under the controlled
// scheduler: channels, select, maps, append and copy. Its sub-packages stand in for packages of the
// standard library and for the kit.
//
// Where an operand need only be assignable to a type, as the value in `ch <- v` does, the operation
// is a method: its receiver fixes the type, and the compiler converts the operand as it would have.
package sim

import (
	"fmt"
	"unsafe"

	"lockstep/checker/sched"
)

// Bool and True are names for bool and true that a solution cannot shadow.
type Bool = bool

// True is untyped, as true is.
const True = true

// Print stands in for print and println.
func Print(v ...any) { sched.Print(func() string { return fmt.Sprintln(v...) }) }

// Zero starts a package variable afresh.
func Zero[T any](p *T, name string) {
	clear(unsafe.Slice(p, 1))
	sched.Made(p, name)
}

// MadeOpaque reports a new map or channel, and returns it.
func MadeOpaque[T any](reference T, name string) T {
	sched.MadeOpaque(address(reference), name)
	if ordinary {
		claim(reference)
	}
	return reference
}

// address is that of the runtime's object behind a map or a channel.
func address[T any](reference T) unsafe.Pointer {
	return *(*unsafe.Pointer)(unsafe.Pointer(&reference))
}
