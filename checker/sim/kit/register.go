package kit

import (
	"fmt"
	"reflect"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// kind says what a base register promises.
type kind struct {
	name      string
	strength  strength
	oneReader bool
}

type strength int

const (
	safe strength = iota
	regular
	atomic
)

var (
	safeSRSW        = &kind{name: "kit.SafeSRSW", strength: safe, oneReader: true}
	safeBoolMRSW    = &kind{name: "kit.SafeBoolMRSW", strength: safe}
	regularBoolMRSW = &kind{name: "kit.RegularBoolMRSW", strength: regular}
	regularSRSW     = &kind{name: "kit.RegularSRSW", strength: regular, oneReader: true}
	atomicSRSW      = &kind{name: "kit.AtomicSRSW", strength: atomic, oneReader: true}
	atomicMRSW      = &kind{name: "kit.AtomicMRSW", strength: atomic}
)

// SafeSRSW is the twin of the kit's SafeSRSW.
type SafeSRSW[T any] struct{ base register[T] }

func (r *SafeSRSW[T]) Read() T       { return r.base.read(safeSRSW) }
func (r *SafeSRSW[T]) Write(value T) { r.base.write(safeSRSW, value) }

// SafeBoolMRSW is the twin of the kit's SafeBoolMRSW.
type SafeBoolMRSW struct{ base register[bool] }

func (r *SafeBoolMRSW) Read() bool       { return r.base.read(safeBoolMRSW) }
func (r *SafeBoolMRSW) Write(value bool) { r.base.write(safeBoolMRSW, value) }

// RegularBoolMRSW is the twin of the kit's RegularBoolMRSW.
type RegularBoolMRSW struct{ base register[bool] }

func (r *RegularBoolMRSW) Read() bool       { return r.base.read(regularBoolMRSW) }
func (r *RegularBoolMRSW) Write(value bool) { r.base.write(regularBoolMRSW, value) }

// RegularSRSW is the twin of the kit's RegularSRSW.
type RegularSRSW[T any] struct{ base register[T] }

func (r *RegularSRSW[T]) Read() T       { return r.base.read(regularSRSW) }
func (r *RegularSRSW[T]) Write(value T) { r.base.write(regularSRSW, value) }

// AtomicSRSW is the twin of the kit's AtomicSRSW.
type AtomicSRSW[T any] struct{ base register[T] }

func (r *AtomicSRSW[T]) Read() T       { return r.base.read(atomicSRSW) }
func (r *AtomicSRSW[T]) Write(value T) { r.base.write(atomicSRSW, value) }

// AtomicMRSW is the twin of the kit's AtomicMRSW.
type AtomicMRSW[T any] struct{ base register[T] }

func (r *AtomicMRSW[T]) Read() T       { return r.base.read(atomicMRSW) }
func (r *AtomicMRSW[T]) Write(value T) { r.base.write(atomicMRSW, value) }

// register orders no plain memory, so its steps report changes and nothing else.
type register[T any] struct{ slot slot[T] }

// usage is a register's side state.
type usage[T any] struct {
	known          bool
	reader, writer int // callers
	writing        bool
	next           T // the value being written
}

func (r *register[T]) step(k *kind, access sched.Kind) (*sched.Word, *usage[T]) {
	w := r.slot.step(access)
	u := sched.State[usage[T]](w)
	if !u.known {
		*u = usage[T]{known: true, reader: sched.NoCaller, writer: sched.NoCaller}
		if t := reflect.TypeFor[T](); hasPointers(t) {
			sched.Fail(failure.Rule, fmt.Sprintf("A %s cannot hold a %v: a base register holds no pointers, "+
				"slices, strings or maps. Use numbers and Booleans, or a struct or an array of them.", k.name, t))
		}
	}
	return w, u
}

func (r *register[T]) read(k *kind) T {
	_, u := r.step(k, sched.Load)
	value, overlap := r.slot.get(), ""
	if u.writing {
		value, overlap = overlappingRead(k.strength, value, u.next), " during a Write"
	}
	if sched.Tracing() {
		sched.Describe("Read() → " + sched.Show(value) + overlap)
	}
	if k.oneReader {
		k.bind(&u.reader, "reader", "read")
	}
	return value
}

func (r *register[T]) write(k *kind, value T) {
	describe := func(phase string) {
		if sched.Tracing() {
			sched.Describe("Write(" + sched.Show(value) + ")" + phase)
		}
	}
	w, u := r.step(k, sched.Store)
	describe("")
	k.bind(&u.writer, "writer", "written")
	if k.strength != atomic {
		describe(" begins")
		u.writing, u.next = true, value
		w.Changed()
		r.slot.step(sched.Store)
		describe(" ends")
		u.writing = false
	}
	if r.slot.replace(value) || k.strength != atomic {
		w.Changed()
	}
}

// bind gives a role to the running caller, unless another has it.
func (k *kind) bind(holder *int, role, done string) {
	caller := sched.Caller()
	if caller == sched.NoCaller {
		return
	}
	if *holder != sched.NoCaller && *holder != caller {
		sched.Fail(failure.Rule, fmt.Sprintf("A %s has one %s, but this one is %s by thread %d and by thread %d. "+
			"Give each %s a register of its own.", k.name, role, done, *holder, caller, role))
	}
	*holder = caller
}
