package sched

import (
	"fmt"
	"runtime"
	"slices"

	"lockstep/checker/failure"
)

// ThreadID numbers the threads of a run from 0, the main thread, in the order of their creation.
type ThreadID int

// Role says what a thread is for.
type Role int

// The roles.
const (
	Main      Role = iota // builds the object and waits for the workers
	Worker                // makes the calls of a scenario
	Goroutine             // started by the solution
	Timer                 // stands for the runtime, so no adversary may freeze it
)

// MaxThreads is the most threads that one run may have alive.
const MaxThreads = 1000

// Thread is one coroutine of a run.
type Thread struct {
	ID   ThreadID
	Role Role

	bit     uint64 // in a word's watchers
	body    func()
	seat    *seat // where it waits; nil before its start, after its end and while it runs
	done    bool
	enabled bool
	ready   func() bool // non-nil while blocked
	wait    Wait

	kind Kind  // of the step that it is about to take
	word *Word // of that step, or nil

	call     CallState
	position Position

	spinState
	clock  clock
	draws  uint32
	drewAt Position // in steps on shared memory; see [Options.Loaded]
	noises uint32
	yields yields
	polls  int // readings of the clock in this call

	wakes  int64        // the end of its latest sleep
	origin failure.Site // where it was started, in a run with a tracer
}

// unwinding is the panic that takes a thread out of a run that is over.
type unwinding struct{}

// runBody runs t to its end. It returns the thread to go next, or nil if the run is over.
func (t *Thread) runBody() *Thread {
	r := current
	defer func() {
		if value := recover(); value != nil && !r.over {
			r.fail(Fault{Kind: failure.Panic, Message: panicText(value), Thread: t.ID, Site: Here()})
		}
	}()
	t.body()
	// A thread that is unwound keeps the state that it was stopped in, for the finding.
	t.done, r.stale = true, true
	if t.Role == Worker {
		r.workers--
	}
	return r.upNext()
}

// panicText avoids calling methods of the student's, which could take steps or panic again.
func panicText[V any](value V) string {
	switch v := any(value).(type) {
	case Leak:
		return v.Panic
	case runtime.Error:
		return v.Error()
	case string, bool, int, int32, int64, uint, uint32, uint64:
		return fmt.Sprint(v)
	case error:
		if kind := fmt.Sprintf("%T", v); kind == "*errors.errorString" || kind == "*fmt.wrapError" {
			return v.Error()
		}
	}
	if InProgram() { // its panics are of any type, and fmt survives a method that panics
		return fmt.Sprint(value)
	}
	return fmt.Sprintf("a value of type %T", value)
}

func (r *Run) spawn(role Role, body func()) *Thread {
	t, parent := r.newThread(role, body), running
	if t == nil {
		panic(unwinding{})
	}
	if role >= Goroutine && r.Tracer != nil {
		t.origin = Here()
	}
	if role != Main {
		r.setAlone(false)
		t.call.Caller = parent.call.Caller
		t.clock.join(&parent.clock)
		parent.clock.advance(parent.ID)
	}
	t.clock.advance(t.ID)
	if r.Observer != nil && role != Main {
		r.Observer.Spawned(parent, t)
	}
	return t
}

// newThread gives a thread that has no parent yet. If there are too many, it ends the run and gives nil.
func (r *Run) newThread(role Role, body func()) *Thread {
	t := r.vacantThread()
	if t == nil {
		message := fmt.Sprintf("More than %d goroutines and timers are alive at once.", r.count)
		r.fail(Fault{Kind: failure.Limit, Message: message, Thread: running.ID, Site: Here()})
		return nil
	}
	t.Role, t.body, t.done, t.ready, t.word, t.wait = role, body, false, nil, nil, Turn
	t.call, t.position, t.draws, t.polls = CallState{Caller: NoCaller}, Position{}, 0, 0
	t.noises, t.wakes, t.yields = 0, 0, yields{}
	t.spinState = spinState{visit: r.fresh(), window: r.fresh()}
	r.unborn, r.stale = append(r.unborn, t), true
	return t
}

// vacantThread reuses the id of a finished goroutine only once there are many. That keeps clocks
// short, and can at worst hide a race.
func (r *Run) vacantThread() *Thread {
	const distinctIDs = 80
	if r.count >= distinctIDs {
		for _, t := range r.Threads() {
			if t.done && t.Role >= Goroutine {
				return t
			}
		}
	}
	if r.count == MaxThreads && !r.Program || r.count == MaxProgramThreads {
		return nil
	}
	if r.count == len(r.pool) {
		r.pool = append(r.pool, &Thread{ID: ThreadID(r.count), bit: 1 << (r.count % watcherBits)})
	}
	t := r.pool[r.count]
	t.clock.clear()
	r.count++
	return t
}

// Spawn starts a worker. The main thread calls it.
func (r *Run) Spawn(body func()) {
	r.workers++
	r.startLull()
	r.spawn(Worker, body)
}

// Spawned reports whether the run in progress has had any thread but the main one.
func Spawned() bool { return current != nil && current.count > 1 }

// Join makes the main thread wait until every worker has finished.
func (r *Run) Join() {
	t := running
	t.kind, t.word, t.ready, r.stale = Idle, nil, workersAreDone, true
	r.pause(t)
	t.ready = nil
	r.grant(t)
	alone := true
	for _, other := range r.Threads()[1:] {
		if other.Role == Worker {
			t.clock.join(&other.clock)
		} else {
			alone = false
		}
	}
	r.setAlone(alone)
}

func workersAreDone() bool { return current.workers == 0 }

// JoinGoroutines makes the main thread wait until the solution's own goroutines have finished.
func (r *Run) JoinGoroutines() {
	alive := func(t *Thread) bool { return t.Role == Goroutine && !t.done }
	running.kind, running.word = Idle, nil
	Await(func() bool { return !slices.ContainsFunc(r.Threads(), alive) })
}

// MakeRoom lets the solution's goroutines run until at most so many are left. Without it, a schedule
// that never favours them would pile up short-lived ones to the limit.
func MakeRoom(most int) {
	r := current
	if r == nil || r.count <= most {
		return
	}
	roomy := func() bool {
		alive := 0
		for _, t := range r.Threads() {
			if t.Role == Goroutine && !t.done {
				alive++
			}
		}
		return alive <= most
	}
	if !roomy() {
		Step(Idle, nil, 0)
		Await(roomy)
	}
}

// Go starts body as a goroutine or a timer. Outside a run it does nothing: every run starts its
// own copies of the goroutines that package initialisers start.
func Go(role Role, body func()) {
	if r := live(); r != nil {
		r.inTurn = false
		r.spawn(role, body)
	}
}

// Enabled reports whether t can take a step. It is valid during Pick.
func (t *Thread) Enabled() bool { return t.enabled }

// Awake reports whether t is enabled and does not seem to be spinning.
func (t *Thread) Awake() bool { return t.enabled && !t.spinning }

// Done reports whether t has finished.
func (t *Thread) Done() bool { return t.done }

// Next describes the step that t is about to take. The word is nil for a step on no memory.
func (t *Thread) Next() (Kind, *Word) { return t.kind, t.word }
