package heap

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unsafe"

	"lockstep/checker/sched"
)

// A value in a trace is a reminder, not a dump.
const (
	maxDepth    = 2
	maxElements = 4
	maxRunes    = 20
)

// Show prints the value at a place. It calls no method of the student's and prints no address.
func (m *Map) Show(place sched.Place) string {
	if place.Type == nil {
		return "…"
	}
	return m.show(reflect.NewAt(place.Type, place.Addr).Elem(), 0)
}

func (m *Map) show(v reflect.Value, depth int) string {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case v.CanInt():
		return showInt(v.Int())
	case v.CanUint():
		return showUint(v.Uint())
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', 4, 64)
	case kind == reflect.String:
		return fmt.Sprintf("%.*q", maxRunes, v.String())
	case kind == reflect.Struct:
		return "{" + m.showParts(v.NumField(), v.Field, depth) + "}"
	case kind == reflect.Array, kind == reflect.Slice && !v.IsNil():
		return "[" + m.showParts(v.Len(), v.Index, depth) + "]"
	case v.IsZero():
		return "nil"
	case kind == reflect.Interface:
		return m.show(v.Elem(), depth)
	case kind == reflect.Pointer:
		return m.showPointer(sched.Place{Addr: v.UnsafePointer(), Type: v.Type().Elem()})
	case kind == reflect.UnsafePointer:
		return m.showPointer(sched.Place{Addr: v.UnsafePointer()})
	default:
		return kind.String()
	}
}

func showInt(n int64) string {
	switch n {
	case math.MinInt64:
		return "MinInt"
	case math.MaxInt64:
		return "MaxInt"
	default:
		return strconv.FormatInt(n, 10)
	}
}

// showUint gives large words in hexadecimal, since they are usually fields packed together.
func showUint(n uint64) string {
	if n > math.MaxUint32 {
		return fmt.Sprintf("%#x", n)
	}
	return strconv.FormatUint(n, 10)
}

func (m *Map) showParts(count int, part func(int) reflect.Value, depth int) string {
	var parts []string
	for i := range count {
		if len(parts) == maxElements || depth == maxDepth {
			return strings.Join(append(parts, "…"), " ")
		}
		if v := part(i); v.Type().Size() > 0 {
			parts = append(parts, m.show(v, depth+1))
		}
	}
	return strings.Join(parts, " ")
}

func (m *Map) showPointer(target sched.Place) string {
	if target.Type != nil && target.Type.Size() == 0 {
		return "&{}"
	}
	o := m.Add(sched.Allocation{Place: target, Count: 1}) // unless it is known
	// An object shares its address with its first field.
	part := target.Type != nil && o.Type != nil && target.Type.Size() < o.Type.Size()
	if o.Addr == target.Addr && !o.Array && !part {
		return m.label(o)
	}
	return "&" + m.Name(target)
}

// ShowAddress is [Map.Show] for a pointer that is known only as a number, if it leads into an object.
func (m *Map) ShowAddress(addr uintptr) (text string, ok bool) {
	for _, o := range m.pages[addr/pageBytes] {
		if offset := addr - uintptr(o.Addr); offset < o.Size() {
			return m.showPointer(sched.Place{Addr: unsafe.Add(o.Addr, offset)}), true
		}
	}
	return "", false
}

// Legend describes each named struct by its plain integer fields, such as "node#2 has key 5". It
// leaves out those that have changed, since it sees only their last values.
func (m *Map) Legend(changed map[unsafe.Pointer]bool) []string {
	var legend []string
	for _, o := range m.objects {
		if o.label == "" || o.Root || !o.IsNode() {
			continue
		}
		var fields []string
		v := reflect.NewAt(o.Type, o.Addr).Elem()
		for i := range min(v.NumField(), maxElements) {
			if field := v.Field(i); field.Kind() == reflect.Int && !changed[field.Addr().UnsafePointer()] {
				fields = append(fields, o.Type.Field(i).Name+" "+showInt(field.Int()))
			}
		}
		if len(fields) > 0 {
			legend = append(legend, o.label+" has "+strings.Join(fields, " and "))
		}
	}
	return legend
}
