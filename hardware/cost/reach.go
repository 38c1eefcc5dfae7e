package cost

import (
	"reflect"
	"unsafe"

	"lockstep/checker/heap"
	"lockstep/checker/sched"
)

// reach follows pointers from object to object. It passes through memory that the solution did
// not allocate, such as the boxes of the kit's references, and goes by types, so it never takes a
// number for an address.
type reach struct {
	objects *heap.Map
	// enter is asked about each object that a pointer leads to, and says whether to go on through it.
	enter func(*heap.Object) bool

	pending []region
	passed  map[unsafe.Pointer]bool // unreported memory
}

// region is count values in a row.
type region struct {
	addr  unsafe.Pointer
	typ   reflect.Type
	count int
}

func regionOf(o *heap.Object) region { return region{o.Addr, o.Type, o.Count} }

// span is the addresses from lo up to hi.
type span struct{ lo, hi uintptr }

var everywhere = span{0, ^uintptr(0)}

// from follows the pointers that lie in part of o, and then all those that they lead to.
func (r *reach) from(o *heap.Object, part span) {
	r.passed = nil
	r.scanRegion(regionOf(o), part)
	for len(r.pending) > 0 {
		next := r.pending[len(r.pending)-1]
		r.pending = r.pending[:len(r.pending)-1]
		r.scanRegion(next, everywhere)
	}
}

func (r *reach) scanRegion(g region, part span) {
	if g.typ == nil || g.typ.Size() == 0 || g.typ.Kind() <= reflect.Complex128 {
		return
	}
	start, size := uintptr(g.addr), g.typ.Size()
	for i := (max(part.lo, start) - start) / size; i < uintptr(g.count) && start+i*size < part.hi; i++ {
		r.scan(unsafe.Add(g.addr, i*size), g.typ, part)
	}
}

func (r *reach) scan(addr unsafe.Pointer, typ reflect.Type, part span) {
	switch typ.Kind() {
	case reflect.Struct:
		for field := range typ.Fields() {
			if field.Type.Size() > 0 {
				r.scanRegion(region{unsafe.Add(addr, field.Offset), field.Type, 1}, part)
			}
		}
	case reflect.Array:
		r.scanRegion(region{addr, typ.Elem(), typ.Len()}, part)
	case reflect.Pointer:
		r.follow(region{*(*unsafe.Pointer)(addr), typ.Elem(), 1})
	case reflect.UnsafePointer:
		r.follow(region{addr: *(*unsafe.Pointer)(addr)})
	case reflect.Slice:
		slice := reflect.NewAt(typ, addr).Elem()
		r.follow(region{slice.UnsafePointer(), typ.Elem(), slice.Len()})
	case reflect.Interface:
		if box := sched.BoxOf(reflect.NewAt(typ, addr).Elem().Interface()); r.objects.Find(box) != nil {
			r.follow(region{addr: box})
		} else {
			r.followValue(reflect.NewAt(typ, addr).Elem().Elem())
		}
	case reflect.Map:
		for key, value := range reflect.NewAt(typ, addr).Elem().Seq2() {
			r.followValue(key)
			r.followValue(value)
		}
	}
}

// followValue scans a copy of a value that has no address.
func (r *reach) followValue(v reflect.Value) {
	if v.IsValid() {
		copied := reflect.New(v.Type())
		copied.Elem().Set(v)
		r.pending = append(r.pending, region{copied.UnsafePointer(), v.Type(), 1})
	}
}

func (r *reach) follow(target region) {
	if target.addr == nil || r.passed[target.addr] {
		return
	}
	if o := r.objects.Find(target.addr); o != nil {
		if r.enter(o) {
			r.pending = append(r.pending, regionOf(o))
		}
		return
	}
	if r.passed == nil {
		r.passed = map[unsafe.Pointer]bool{}
	}
	r.passed[target.addr] = true
	r.pending = append(r.pending, target)
}
