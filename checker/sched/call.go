package sched

import "time"

// NoCaller is the caller of code that runs outside any call, such as a constructor.
const NoCaller = -1

// CallState describes the call that a thread is in.
//
// A call starts, for the history, when its first step is taken, and ends right after its last.
// Those are the tightest stamps that a real run could have, so they show the most bugs.
type CallState struct {
	Open      bool // the thread is inside a call
	Caller    int  // the id that the thread goes by
	Method    int
	Start     int // logical time; 0 until the first step
	Steps     int // on shared memory, so not sleeping or reading the clock
	Writes    int // steps that tried to write
	LastStep  int // logical time
	LastWrite int // logical time of the latest step that changed something, or 0

	Began    int64         // by the virtual clock
	Patience time.Duration // how long it may wait by its arguments, if they say; whoever begins it sets this
	waste    waste
}

func (c *CallState) countAccess(kind Kind) {
	c.Steps++
	if kind.Writes() {
		c.Writes++
	}
}

// Call describes the call that t is in.
func (t *Thread) Call() *CallState { return &t.call }

// Position is how far a thread has come: it has ended Call calls and taken Step steps since.
type Position struct{ Call, Step int }

// Before reports whether p comes earlier than other.
func (p Position) Before(other Position) bool {
	return p.Call < other.Call || p.Call == other.Call && p.Step < other.Step
}

// Position is how far t has come.
func (t *Thread) Position() Position { return t.position }

// BeginCall tells the scheduler that the running thread is about to call a method.
func (r *Run) BeginCall(caller, method int) {
	t := running
	t.call = CallState{Open: true, Caller: caller, Method: method, Began: r.now}
	t.polls = 0
	t.forget(r)
}

// EndCall tells the scheduler that the call has returned. It gives the call's last state, which
// holds until the next BeginCall, and its end time.
func (r *Run) EndCall() (call *CallState, end int) {
	t := running
	if r.over {
		panic(unwinding{})
	}
	if t.call.Start == 0 {
		Step(Idle, nil, 0) // others may run before a call that synchronises nothing, too
	}
	r.time++
	r.startLull()
	t.call.Open = false
	t.position = Position{Call: t.position.Call + 1}
	if r.Observer != nil {
		r.Observer.Returned(t)
	}
	return &t.call, r.time
}

// Milestone is a step that shows a long call to be getting somewhere, such as the start of one of
// a pool's tasks. For deciding whether the run is stuck, it counts as the end of a call.
func Milestone() {
	Step(Idle, nil, 0)
	if r := current; r != nil {
		r.startLull()
		running.forget(r)
	}
}

// SkipCall moves the running thread past a call of its script that it does not make.
func (r *Run) SkipCall() { running.position.Call++ }

// Caller is the id of the thread on whose behalf the running code acts, or NoCaller.
func Caller() int {
	if running == nil {
		return NoCaller
	}
	return running.call.Caller
}

// Running is the running thread, or nil outside a run.
func Running() *Thread { return running }
