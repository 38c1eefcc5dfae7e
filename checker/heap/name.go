package heap

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"lockstep/checker/sched"
)

const standInPrefix = "lockstep/checker/sim/"

// nearby is how many allocations apart a slice and its holder may be. It keeps naming cheap in a large heap.
const nearby = 512

// Name names a place, such as node#2.next. Without a type it names the innermost variable at
// that address. Objects are numbered in the order in which they are first named.
func (m *Map) Name(place sched.Place) string {
	o := m.Add(sched.Allocation{Place: place, Count: 1}) // unless it is known
	path := o.path(place)
	if o.Root && strings.HasPrefix(path, ".") {
		return path[1:]
	}
	return m.label(o) + path
}

// Field is the name of the innermost field or variable at addr, whichever object it is in.
func (m *Map) Field(addr unsafe.Pointer) string {
	o := m.Find(addr)
	if o == nil {
		return "an unnamed variable"
	}
	path := o.path(sched.Place{Addr: addr})
	if dot := strings.LastIndex(path, "."); dot >= 0 {
		field, _, _ := strings.Cut(path[dot+1:], "[")
		return field
	}
	stem, _ := o.stem()
	return stem
}

func (m *Map) label(o *Object) string {
	if o.label == "" {
		o.label = m.rowLabel(o)
	}
	if o.label == "" {
		o.label = m.towerLabel(o)
	}
	if o.label == "" {
		stem, alwaysNumbered := o.stem()
		m.labelled[stem]++
		o.label = stem
		if n := m.labelled[stem]; n > 1 || alwaysNumbered {
			o.label = fmt.Sprintf("%s#%d", stem, n)
		}
	}
	return o.label
}

// rowLabel names a row of a slice of slices by its place there, such as table[2], and likewise
// table[2].flags. It gives "" for any other object.
func (m *Map) rowLabel(o *Object) string {
	if !o.Array {
		return ""
	}
	for _, table := range m.objects[max(o.Index-nearby, 0):o.Index] {
		if !table.Array || table.Type.Kind() != reflect.Slice && table.Type.Kind() != reflect.Struct || isStandIn(table.Type) {
			continue
		}
		rows := reflect.SliceAt(table.Type, table.Addr, table.Count)
		for i := range rows.Len() {
			if field, ok := sliceIn(rows.Index(i), o.Addr); ok {
				return fmt.Sprintf("%s[%d]%s", m.label(table), i, field)
			}
		}
	}
	return ""
}

// sliceIn finds the slice that starts at addr: v itself, or a field of it, such as ".flags".
func sliceIn(v reflect.Value, addr unsafe.Pointer) (field string, ok bool) {
	if v.Kind() == reflect.Slice {
		return "", v.UnsafePointer() == addr
	}
	for i := range v.NumField() {
		if f := v.Field(i); f.Kind() == reflect.Slice && f.UnsafePointer() == addr {
			return "." + v.Type().Field(i).Name, true
		}
	}
	return "", false
}

// towerLabel names a slice of atomics by the node that holds it, such as node#2.next. It gives "" for
// any other object.
func (m *Map) towerLabel(o *Object) string {
	if !o.Array || !isStandIn(o.Type) {
		return ""
	}
	for _, node := range m.objects[max(o.Index-nearby, 0):min(o.Index+nearby, len(m.objects))] {
		if node.Root || node.Array || node.Type == nil || node.Type.Kind() != reflect.Struct {
			continue
		}
		if field, ok := sliceIn(reflect.NewAt(node.Type, node.Addr).Elem(), o.Addr); ok {
			return m.label(node) + field
		}
	}
	return ""
}

// stem names structs after their type, and all else after the variable that it was made for.
func (o *Object) stem() (stem string, alwaysNumbered bool) {
	switch {
	case o.IsNode() && o.Type.Name() != "":
		return typeName(o.Type), !o.Root
	case o.Name != "":
		return o.Name, false
	case o.Array:
		return "array", true
	case o.Type != nil && o.Type.Name() != "":
		return typeName(o.Type), true
	default:
		return "object", true
	}
}

func typeName(t reflect.Type) string {
	name, _, _ := strings.Cut(t.Name(), "[")
	return name
}

func isStandIn(t reflect.Type) bool { return strings.HasPrefix(t.PkgPath(), standInPrefix) }

// path leads from the start of o to a place in it, such as "[2].next".
func (o *Object) path(place sched.Place) string {
	t, offset := o.Type, o.Offset(place.Addr)
	if t == nil {
		return ""
	}
	if o.Array {
		t = reflect.ArrayOf(o.Count, t)
	}
	var path strings.Builder
	for (t != place.Type || offset != 0) && !isStandIn(t) {
		switch t.Kind() {
		case reflect.Array:
			t = t.Elem()
			fmt.Fprintf(&path, "[%d]", offset/t.Size())
			offset %= t.Size()
		case reflect.Struct:
			field, ok := fieldAt(t, offset)
			if !ok {
				return path.String()
			}
			path.WriteString("." + field.Name)
			t, offset = field.Type, offset-field.Offset
		default:
			return path.String()
		}
	}
	return path.String()
}

func fieldAt(t reflect.Type, offset uintptr) (reflect.StructField, bool) {
	for field := range t.Fields() {
		if offset-field.Offset < field.Type.Size() {
			return field, true
		}
	}
	return reflect.StructField{}, false
}
