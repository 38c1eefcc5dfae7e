// Package trace turns one run into the rows that a student reads: calls, the steps that matter,
// and notes, with repetition folded away.
package trace

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// row is an event with what it takes to decide whether to show it.
type row struct {
	failure.Event
	thread  *sched.Thread
	call    *call  // nil outside a call
	field   string // the variable touched, whichever object it is in
	plain   bool
	writes  bool // a plain write, or a step that changed its word
	locking bool // it takes a lock or gives one up
	subject string
	stack   stack
	view    *view

	addr   unsafe.Pointer // of the word or the plain variable
	stores bool           // it writes without reading
	failed bool           // a CompareAndSwap that did nothing
	stuck  bool           // it is part of a loop or a wait that never ends

	stale  bool // it has missed a store to its word
	missed *row // that store, if it has a row

	index  int    // in the run
	meets  *row   // the latest write to its variable
	remark string // for a note right below
}

// call ties rows to a call of the history.
type call struct {
	caller, method int
	start          int
	first          int // the index of its first row
	ended, blamed  bool
	named          bool // by the message
}

// Recorder records one run. Its zero value is ready.
type Recorder struct {
	// Verbatim shows every step of the workers, however long the run.
	Verbatim bool
	// Number goes on the next step or call. A picker sets it; see [failure.Event.Number].
	Number int
	// Muted, if set, says when to record only calls, and not this step or plain access. That keeps a long run cheap.
	Muted func(plain bool) bool
	// Longest, if set, goes into the trace.
	Longest *history.Attempt
	// Title, if set, names the column of a thread that makes no calls.
	Title func(*sched.Thread) string

	stacks  map[counters]stack
	heap    heap.Map
	camera  camera
	rows    []*row
	prints  []*printed
	marked  []*row // see [sched.Tracer.Mark]
	threads map[*sched.Thread]*threadState
}

type threadState struct {
	call  *call
	early []*row // plain accesses before the call's first step
	step  *row   // the latest
	next  stack  // of the next step
	muted int    // steps of this call since the latest that has a row

	earlyPrints []*printed
}

// Watch returns options that make a run report to the recorder.
func (rec *Recorder) Watch(options sched.Options) sched.Options {
	rec.threads, rec.stacks = map[*sched.Thread]*threadState{}, map[counters]stack{}
	rec.camera = camera{latest: &view{blank: true}, taken: map[bool]int{}}
	options.Observer, options.Tracer = observer{rec: rec}, tracer{rec}
	return options
}

// state also notices when t has begun a new call.
func (rec *Recorder) state(t *sched.Thread) *threadState {
	s := rec.threads[t]
	if s == nil {
		s = &threadState{}
		rec.threads[t] = s
	}
	if c := t.Call(); c.Open && s.call == nil {
		s.call = &call{caller: c.Caller, method: c.Method}
	}
	return s
}

func (rec *Recorder) muted(plain bool) bool { return rec.Muted != nil && rec.Muted(plain) }

func (rec *Recorder) add(t *sched.Thread, r *row) *row {
	s := rec.state(t)
	if r.addr != nil {
		rec.camera.notice(rec.heap.Find(r.addr), r.plain)
	}
	r.thread, r.call, r.view = t, s.call, rec.look(t)
	if s.call != nil && s.call.start == 0 {
		s.early = append(s.early, r)
	} else {
		rec.rows = append(rec.rows, r)
	}
	rec.marked = append(rec.marked, r)
	return r
}

type observer struct {
	sched.Unconcerned
	rec *Recorder
}

func (o observer) Started(t *sched.Thread) {
	s := o.rec.state(t)
	s.call.start = t.Call().Start
	o.rec.begin(t, &row{Event: failure.Event{Kind: failure.EventCall, Number: o.rec.Number}})
}

func (o observer) Returned(t *sched.Thread) {
	s := o.rec.state(t)
	s.call.ended = true
	o.rec.add(t, &row{Event: failure.Event{Kind: failure.EventReturn}})
	s.call, s.muted = nil, 0
}

func (o observer) Stepped(t *sched.Thread) {
	s := o.rec.state(t)
	if o.rec.muted(false) {
		s.step, s.muted = nil, s.muted+1
		return
	}
	if s.muted > 1 && s.call != nil {
		o.rec.add(t, &row{Event: failure.Event{Kind: failure.EventStep, Text: fmt.Sprintf("… %d steps are left out …", s.muted)}})
	}
	s.step, s.muted = &row{Event: s.next.event(failure.EventStep, ""), stack: s.next}, 0
	s.step.Number = o.rec.Number
	if kind, w := t.Next(); w != nil {
		s.step.addr, s.step.stores, s.step.locking = w.Addr(), kind == sched.Store, kind == sched.Lock || kind == sched.Unlock
		s.step.subject, s.step.field = o.rec.heap.Name(sched.Place{Addr: w.Addr()}), o.rec.heap.Field(w.Addr())
		s.step.Text = s.step.subject
	}
	o.rec.add(t, s.step)
}

func (o observer) Changed(t *sched.Thread, _ *sched.Word) {
	o.rec.camera.stale = true
	if step := o.rec.state(t).step; step != nil {
		step.writes, step.view = true, o.rec.look(t)
	}
}

// Accessed makes sure that every access has a row, since any may turn out to race.
func (o observer) Accessed(t *sched.Thread, addr unsafe.Pointer, _ uintptr, write bool) {
	if r := lastOf(o.rec.marked); r == nil || !r.plain || r.addr != addr || r.writes != write {
		tracer{o.rec}.Accessed(t, sched.Place{Addr: addr}, write)
	}
}

type tracer struct{ rec *Recorder }

func (tr tracer) Reached(t *sched.Thread) {
	// A thread with rivals may wait for long before it takes the step.
	s := tr.rec.state(t)
	if s.next = nil; t.Role != sched.Main || sched.Spawned() || !tr.rec.muted(false) {
		s.next = tr.rec.here()
	}
}

func (tr tracer) Described(t *sched.Thread, text string) {
	if step := tr.rec.state(t).step; step != nil {
		step.Text, step.failed = text, strings.HasPrefix(text, "CompareAndSwap(") && strings.HasSuffix(text, "false")
		if step.subject != "" {
			step.Text = step.subject + "." + text
		}
		step.view = tr.rec.look(t)
	}
}

func (tr tracer) Noted(t *sched.Thread, text string) {
	tr.rec.add(t, &row{Event: failure.Event{Kind: failure.EventNote, Text: text}, field: text})
}

func (tr tracer) Accessed(t *sched.Thread, place sched.Place, write bool) {
	rec := tr.rec
	if write {
		rec.wrote(place)
	}
	if rec.muted(true) {
		return
	}
	here := rec.here()
	r := rec.add(t, &row{
		Event: here.event(failure.EventStep, ""), stack: here, addr: place.Addr, stores: write,
		plain: true, writes: write, subject: rec.heap.Name(place), field: rec.heap.Field(place.Addr),
	})
	r.Text = accessText(r)
	switch {
	case place.Type == nil || place.Type.Kind() == reflect.Array: // a map, or the elements of a slice
		if write {
			rec.wrote(place) // again, since those change after the report
		}
	case write:
		r.Text = r.subject + " = " + rec.heap.Show(place)
	default:
		r.Text = r.subject + " → " + rec.heap.Show(place)
	}
}

func accessText(r *row) string {
	if r.writes {
		return "writes " + r.subject
	}
	return "reads " + r.subject
}

func (tr tracer) Allocated(a sched.Allocation) {
	if o := tr.rec.heap.Add(a); a.Root && tr.rec.camera.root == nil { // a later one only wraps the first
		tr.rec.camera.root, tr.rec.camera.recent, tr.rec.camera.stale = o, nil, true
	}
}

func (tr tracer) Show(place sched.Place) string {
	if tr.rec.muted(false) {
		return "…"
	}
	defer tr.rec.follow(place) // once it is known
	return tr.rec.heap.Show(place)
}

func (tr tracer) Mark() int { return len(tr.rec.marked) - 1 }
