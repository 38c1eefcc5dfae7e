package sim

import (
	"bytes"
	"reflect"
	"strings"
	"unsafe"

	"lockstep/checker/sched"
)

// The standard library is not rewritten, so what a call does to one of its values, such as a
// bytes.Buffer, is seen by comparing the value before and after. A call that has changed it has written
// it. No method needs listing, and one that only looks is never taken for a write.

// Loan is the values that a call into the library has been handed, as they were before it.
type Loan struct {
	steps  int
	values []lent
}

type lent struct {
	*layout
	addr   unsafe.Pointer
	read   bool // the call is sure to look at it
	before []byte
}

// Lend begins a call into the library. The call looks at the first read of the operands, and may
// change any. Those that are no library values are ignored.
func Lend(read int, operands ...any) (loan Loan) {
	if sched.Racing() {
		loan.steps = sched.StepsTaken()
		for i, operand := range operands {
			loan.add(operand, i < read, maxWrappers)
		}
	}
	return loan
}

// maxWrappers is how deep a value may lie in others, as a buffer does in an encoder that writes to it.
const maxWrappers = 3

func (loan *Loan) add(operand any, read bool, depth int) {
	l, addr := layoutOf(reflect.TypeOf(operand)), sched.BoxOf(operand)
	if l == nil || addr == nil || depth < 0 {
		return
	}
	const comparingSteps = 4
	sched.Charge(comparingSteps)
	loan.values = append(loan.values, lent{l, addr, read, l.image(nil, addr)})
	for _, field := range l.wrapped {
		loan.add(reflect.NewAt(field.Type, unsafe.Add(addr, field.Offset)).Elem().Interface(), false, depth-1)
	}
}

// Return ends the call, and reports its accesses. A call that has come back into the solution and
// taken steps there reports none, since it is not known between which of them they were made.
func (loan Loan) Return() {
	if len(loan.values) == 0 || !sched.Racing() || sched.StepsTaken() != loan.steps {
		return
	}
	for _, v := range loan.values {
		scratch = v.image(scratch[:0], v.addr)
		if v.links > 1 {
			v.reportLinks(scratch)
		} else if changed := !bytes.Equal(v.before, scratch); changed || v.read {
			sched.Used(sched.Place{Addr: v.addr, Type: v.typ}, changed)
		}
	}
}

// reportLinks reports only the fields that have changed, since each link of a node has its own users.
func (v lent) reportLinks(after []byte) {
	before := v.before
	for _, field := range v.flat {
		size := field.Type.Size()
		if !bytes.Equal(before[:size], after[:size]) {
			sched.Used(sched.Place{Addr: unsafe.Add(v.addr, field.Offset), Type: field.Type}, true)
		}
		before, after = before[size:], after[size:]
	}
}

var scratch []byte

// layout says where a library type keeps its state. Exported fields are left out, since the solution's
// own accesses to them are reported as such.
type layout struct {
	typ     reflect.Type
	flat    []reflect.StructField
	slices  []reflect.StructField // of numbers, such as the digits of a big.Int
	wrapped []reflect.StructField // interfaces
	links   int                   // to others of its type; several make it a node, as a ring.Ring is
}

// imageBytes is how much of each slice is compared, so that a call costs the same however much a value holds.
const imageBytes = 256

func (l *layout) image(image []byte, addr unsafe.Pointer) []byte {
	for _, field := range l.flat {
		image = append(image, unsafe.Slice((*byte)(unsafe.Add(addr, field.Offset)), field.Type.Size())...)
	}
	for _, field := range l.slices {
		s := *(*[]byte)(unsafe.Add(addr, field.Offset)) // its length counts elements
		image = append(image, unsafe.Slice(unsafe.SliceData(s), min(len(s)*int(field.Type.Elem().Size()), imageBytes))...)
	}
	return image
}

var layouts = map[reflect.Type]*layout{}

// layoutOf is nil unless pointer is to a library type that leaves it to its users to take turns.
func layoutOf(pointer reflect.Type) *layout {
	if pointer == nil || pointer.Kind() != reflect.Pointer {
		return nil
	}
	l, known := layouts[pointer]
	if !known {
		if t := pointer.Elem(); isUnguarded(t) {
			l = &layout{typ: t}
			l.add(reflect.StructField{Type: t})
		}
		layouts[pointer] = l
	}
	return l
}

func (l *layout) add(field reflect.StructField) {
	switch t := field.Type; {
	case t.Kind() == reflect.Struct:
		for inner := range t.Fields() {
			if inner.Offset += field.Offset; t != l.typ || !inner.IsExported() {
				l.add(inner)
			}
		}
		return
	case t.Kind() == reflect.Slice && t.Elem().Kind() <= reflect.Complex128:
		l.slices = append(l.slices, field)
	case t.Kind() == reflect.Interface:
		l.wrapped = append(l.wrapped, field)
	case t == reflect.PointerTo(l.typ):
		l.links++
	}
	l.flat = append(l.flat, field)
}

func isUnguarded(t reflect.Type) bool {
	// The packages fmt and time guard their values from outside, with a pool and a Once.
	switch root, _, _ := strings.Cut(t.PkgPath(), "/"); {
	case root == "", root == "lockstep", root == "main", strings.Contains(root, "."), root == "fmt", root == "time":
		return false
	case rewritten[t.PkgPath()]:
		return false
	case t.Size() == 0, t.Kind() == reflect.Struct && t.Field(0).IsExported():
		return false // its first byte cannot stand for it
	}
	return !synchronises(t)
}

func synchronises(t reflect.Type) bool {
	if root, _, _ := strings.Cut(t.PkgPath(), "/"); root == "sync" {
		return true
	}
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if synchronises(field.Type) {
				return true
			}
		}
	}
	return false
}
