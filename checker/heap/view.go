package heap

import (
	"reflect"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// A view is a sketch, not a dump.
const (
	maxNodes   = 16
	maxLeaves  = 16
	maxNesting = 12
	shortArray = maxElements // each of its elements is shown
	maxScanned = 128         // elements of an array
	maxValues  = 3000        // that one view looks at
)

// View is a copy of some nodes at one moment. Taking it names nothing, and so changes no trace.
type View struct{ nodes []node }

type node struct {
	place  sched.Place
	leaves []leaf
	cut    bool
}

// leaf is a value that has no parts: a pointer to a node, or else some text.
type leaf struct {
	path, text string
	to         sched.Place
}

// IsNode reports whether o is a struct of the solution's own.
func (o *Object) IsNode() bool {
	return o.Type != nil && !o.Array && o.Type.Kind() == reflect.Struct && !isStandIn(o.Type)
}

// View copies some objects, and then the nearest of those that they lead to.
func (m *Map) View(from []*Object) (v View) {
	// A cast may have given memory a wrong type. The view then ends early, and the run goes on.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { _ = recover() }()
	var queue []sched.Place
	visit := func(place sched.Place) {
		if place.Type != nil && len(queue) < maxNodes && !slices.Contains(queue, place) {
			queue = append(queue, place)
		}
	}
	for _, o := range from {
		visit(o.Place)
	}
	for i, budget := 0, new(maxValues); i < len(queue); i++ {
		r := reader{Map: m, node: node{place: queue[i]}, budget: budget}
		r.read("", reflect.NewAt(queue[i].Type, queue[i].Addr).Elem(), 0)
		for _, l := range r.leaves {
			visit(l.to)
		}
		v.nodes = append(v.nodes, r.node)
	}
	return v
}

// Has reports whether o, or a part of it, is in view.
func (v View) Has(o *Object) bool {
	return slices.ContainsFunc(v.nodes, func(n node) bool { return o.Offset(n.place.Addr) < o.Size() })
}

// Nodes puts a view into words.
func (m *Map) Nodes(v View) (nodes []failure.Node) {
	for _, n := range v.nodes {
		told := failure.Node{Name: m.nodeName(n.place), Root: m.rootAt(n.place) != nil, Cut: n.cut}
		for _, l := range n.leaves {
			field := failure.Field{Name: strings.TrimPrefix(l.path, "."), Value: l.text}
			if l.to.Type != nil {
				field.To = m.nodeName(l.to)
				field.Value = field.To
			}
			if last := len(told.Fields) - 1; last >= 0 && told.Fields[last].Name == field.Name { // a pointer's mark or stamp
				told.Fields[last].Value += ", " + field.Value
			} else {
				told.Fields = append(told.Fields, field)
			}
		}
		nodes = append(nodes, told)
	}
	return nodes
}

func (m *Map) rootAt(place sched.Place) *Object {
	if o := m.Find(place.Addr); o != nil && o.Root && o.Place == place {
		return o
	}
	return nil
}

func (m *Map) nodeName(place sched.Place) string {
	if root := m.rootAt(place); root != nil {
		stem, _ := root.stem()
		return stem
	}
	return strings.TrimPrefix(m.showPointer(place), "&")
}

// reader flattens one node. It calls no method of the solution's.
type reader struct {
	*Map
	node
	budget *int // of values
}

func (r *reader) add(l leaf) {
	if len(r.leaves) == maxLeaves {
		r.cut = true
	} else {
		r.leaves = append(r.leaves, l)
	}
}

func (r *reader) read(path string, v reflect.Value, depth int) {
	if *r.budget--; depth > maxNesting || *r.budget < 0 {
		r.cut = true
		return
	}
	switch kind := v.Kind(); kind {
	case reflect.Func, reflect.Chan, reflect.Map, reflect.Uintptr: // the last may be an address
	case reflect.Struct:
		r.readStruct(path, v, depth+1)
	case reflect.Array, reflect.Slice:
		r.readElements(path, v, depth+1)
	case reflect.Interface, reflect.Pointer, reflect.UnsafePointer:
		switch {
		case v.IsZero():
			r.add(leaf{path: path, text: "nil"})
		case kind == reflect.Interface:
			r.read(path, v.Elem(), depth+1)
		case kind == reflect.UnsafePointer:
			r.readPointer(path, v.UnsafePointer(), nil)
		default:
			r.readPointer(path, v.UnsafePointer(), v.Type().Elem())
		}
	default:
		r.add(leaf{path: path, text: r.show(v, 0)})
	}
}

// holdsValues reports whether the fields of a struct mean anything to a reader. In other stand-ins,
// only those with a tag do.
func holdsValues(t reflect.Type) bool {
	return !isStandIn(t) || t.PkgPath() == standInPrefix+"atomic" || t.PkgPath() == standInPrefix+"kit"
}

// readStruct shows a stand-in as the one value that it holds. A field's tag "heap" says if it is a
// "box" around that value, tells whether a lock is "held", or is to be left out ("-").
func (r *reader) readStruct(path string, v reflect.Value, depth int) {
	t := v.Type()
	for i := range t.NumField() {
		field, value := t.Field(i), v.Field(i)
		switch tag := field.Tag.Get("heap"); {
		case field.Name == "_":
		case !isStandIn(t):
			r.read(path+"."+field.Name, value, depth)
		case tag == "box" && value.IsNil():
			r.read(path, reflect.Zero(field.Type.Elem()), depth)
		case tag == "box":
			r.read(path, value.Elem(), depth)
		case tag == "held" && value.Bool():
			r.add(leaf{path: path, text: "locked"})
		case tag == "held":
			r.add(leaf{path: path, text: "unlocked"})
		case tag == "" && (holdsValues(t) || isStandIn(field.Type)):
			r.read(path, value, depth)
		}
	}
}

// readElements shows a run of like elements once, as in "next[1…15]".
func (r *reader) readElements(path string, v reflect.Value, depth int) {
	if v.Kind() == reflect.Array && (v.Len() == 0 || v.Type().Elem().Kind() == reflect.Uint8 && v.IsZero()) {
		return // padding
	}
	if v.Len() == 0 {
		r.add(leaf{path: path, text: "[]"})
	} else if v.Len() <= shortArray && v.Index(0).CanInt() {
		r.add(leaf{path: path, text: r.show(v, 0)})
		return
	}
	var run []leaf
	from, scanned := 0, min(v.Len(), maxScanned)
	for i := 0; i <= scanned && !r.cut; i++ {
		element := reader{Map: r.Map, budget: r.budget}
		if i < scanned {
			element.read("", v.Index(i), depth)
		}
		if i > 0 && (i == scanned || v.Len() <= shortArray || element.cut || !slices.Equal(element.leaves, run)) {
			for _, l := range run {
				l.path = path + indices(from, i-1) + l.path
				r.add(l)
			}
			from = i
		}
		run, r.cut = element.leaves, r.cut || element.cut
	}
	r.cut = r.cut || scanned < v.Len()
}

func indices(first, last int) string {
	if first == last {
		return "[" + strconv.Itoa(first) + "]"
	}
	return "[" + strconv.Itoa(first) + "…" + strconv.Itoa(last) + "]"
}

// readPointer trusts an object's own type over a pointer's, which may come from a cast. It stays
// out of memory that the solution has not made.
func (r *reader) readPointer(path string, addr unsafe.Pointer, t reflect.Type) {
	o := r.Find(addr)
	switch {
	case t != nil && (t.Size() == 0 || !holdsValues(t)):
	case o != nil && o.Type != nil && o.Addr == addr && !o.Array && (t == nil || t.Size() >= o.Type.Size()):
		r.add(leaf{path: path, to: o.Place})
	case t == nil || o == nil || o.Offset(addr)+t.Size() > o.Size():
		r.add(leaf{path: path, text: "a pointer"})
	default:
		r.add(leaf{path: path, to: sched.Place{Addr: addr, Type: t}})
	}
}
