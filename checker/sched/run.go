// Package sched is the controlled scheduler. Threads are coroutines, only one of which runs at
// a time; before each synchronising step a [Picker] decides who goes next. Go's atomics are
// sequentially consistent, so for code without data races those are all the switches that
// matter, and races are found with vector clocks.
//
// Rewritten code calls the package-level hooks, which act on the one run in progress. Outside a
// run they do nothing, so that package initialisers work.
package sched

import (
	"time"

	"lockstep/checker/failure"
)

// Picker decides which thread takes the next step.
type Picker interface {
	// Pick returns one of r.Enabled(), which is never empty, or Stop.
	Pick(r *Run) ThreadID
}

// Stop is what a [Picker] returns to end a run early.
const Stop ThreadID = -1

// Options set up one run.
type Options struct {
	Picker   Picker
	Observer Observer // may be nil
	Tracer   Tracer   // may be nil
	Machine  Machine  // nil gives the asynchronous model, in which any step may take any time
	Dice     uint32   // seeds all chance in the run; see [Draw]
	Host     Host
	// DrawsHost takes what Host leaves out from [HostOf] the dice.
	DrawsHost bool
	Races     bool // look for data races
	Screen    bool // without Races, keep just enough for [Run.MayHaveRaced]
	Fair      bool // locks serve their waiters in order
	// Unwatched keeps from the observer and the picker most steps that the main thread takes alone,
	// which makes them several times faster. It may change during the run.
	Unwatched bool
	// Coasts spares the picker the steps that it has granted with [Run.Keep], and those of a worker
	// that has outlived its rivals. It is still asked about a call that is slow.
	Coasts bool
	// Randomised makes the dice's mood last longer, and extends it to generators that the solution seeds.
	Randomised bool
	// Loaded starts a thread's draws afresh after each of its steps on shared memory, so that a choice
	// made in every turn of a loop falls the same way for ever. Drawing again at once still helps.
	Loaded bool
	// OwnPools makes a sync.Pool give a thread only what it has put in itself, as Go's mostly does.
	OwnPools bool
	// Pace, if set, is how many nanoseconds each reading moves the virtual clock, which otherwise
	// runs ever faster. A picker may change it during the run.
	Pace int64
	// Waits are stretches of time, one of which passes between two readings of the clock in some runs.
	Waits []time.Duration
	// Program says that main is a whole program, such as a test, and no scenario of calls. It may have
	// more threads, and the stand-ins look for more kinds of misuse.
	Program bool
	// Patience, if set, gives a program the everyday clock, which waits so many steps for busy threads.
	Patience int
	// Busy makes the everyday clock that of a machine with other work, where a short sleep waits for nobody.
	Busy bool
	// CutsShort, if set, says whether the sleep or timer that the running thread is setting is due at once.
	CutsShort func() bool
	// Room, if set, is how many words the threads may allocate while they run side by side. What they
	// touch stays alive to the end of the run, with a shadow some twenty times its size.
	Room int
}

// Outcome is how a run ended.
type Outcome int

// The outcomes.
const (
	Finished Outcome = iota // the main thread returned
	Blocked                 // no thread could take a step
	Stopped                 // the picker ended it
	Faulted                 // see [Run.Fault]
	Outgrown                // it used up [Options.Room]
)

// Fault is a failure that ends a run on the spot.
type Fault struct {
	Kind    failure.Kind
	Title   string // if the kind does not say it all
	Message string
	Thread  ThreadID
	Site    failure.Site
	Race    *Race   // set if Kind is race
	Misuse  *Misuse // set if Kind is memory
}

// Run executes runs, one after another, and keeps its threads and tables between them.
// The zero value is ready; [Run.Close] frees it.
type Run struct {
	Options

	main    func()
	pool    []*Thread // pool[:count] are the threads of this run
	count   int
	unborn  []*Thread // spawned, but not yet brought to their first step
	last    ThreadID
	workers int // unfinished threads that Join waits for
	// alone is true while all that other threads have done is ordered before the main thread's next
	// action: before the first spawn, and after the join. No access can race then.
	alone  bool
	inTurn bool // a program's threads have so far run one after another

	enabled, awake []ThreadID
	stale          bool     // enabled and awake must be worked out again
	waiting        int      // threads in Await
	unrivalled     bool     // one worker is all that is left to run; see [Options.Coasts]
	kept           Position // how far the running thread may go without a decision

	memory memory
	serial uint64 // source of numbers that never repeat, not even across runs
	time   int    // logical; every step and every start and end of a call has its own
	now    int64  // virtual nanoseconds
	steps  int
	work   int
	filled int                       // words of the room
	lull   struct{ steps, work int } // their values when a call last ended or a worker began
	dice   dice
	asked  Host

	readings int // of the clock
	sleeps   sleeps
	everyday everyday
	settling settling
	yielders yielders
	bubble   *bubble
	rule     string // during [Contend]

	countedAt int
	doubts    Doubts

	weak weakMemory
	heap nodeHeap

	over    bool
	outcome Outcome
	fault   Fault
}

// The run in progress and its running thread. Both are nil outside a run.
var (
	current *Run
	running *Thread
)

// checking is true while the run in progress looks for races, and its main thread is not alone.
var checking bool

var resets []func()

// OnReset registers a function that puts a package's variables back to their initial values.
// Every run starts by calling these, in the order of registration.
func OnReset(reset func()) { resets = append(resets, reset) }

// Execute runs main as thread 0 until it returns or the run ends otherwise.
func (r *Run) Execute(options Options, main func()) Outcome {
	r.begin(options)
	current, r.main = r, main
	r.spawn(Main, runMain)
	running = r.upNext()
	running.runBody() // on the caller's goroutine
	r.unwind()
	current, running, checking = nil, nil, false
	return r.outcome
}

func runMain() {
	r := current
	for _, reset := range resets {
		reset()
	}
	r.main()
	r.end(Finished)
}

func (r *Run) begin(options Options) {
	r.Options = options
	r.count, r.workers, r.waiting = 0, 0, 0
	r.unborn, r.last = r.unborn[:0], 0
	r.time, r.now, r.steps, r.work, r.filled = 0, 0, 0, 0, 0
	r.readings, r.sleeps = 0, sleeps{}
	r.everyday, r.settling, r.inTurn, r.rule = everyday{}, settling{}, options.Program, ""
	r.yielders, r.bubble, r.countedAt, r.doubts = yielders{}, nil, 0, Doubts{}
	r.startLull()
	r.over, r.fault = false, Fault{}
	r.dice, r.asked = dice{seed: options.Dice}, Host{}
	r.memory.reset(options.Races)
	if r.weak.inUse {
		r.weak.reset()
	}
	if r.heap.pools != nil {
		r.heap = nodeHeap{}
	}
	r.setAlone(true)
}

func (r *Run) end(outcome Outcome) {
	if !r.over {
		r.over, r.outcome = true, outcome
	}
}

func (r *Run) fail(fault Fault) {
	if !r.over {
		r.fault = fault
		r.end(Faulted)
	}
}

// unwind brings every unfinished thread out of its body.
func (r *Run) unwind() {
	main := r.pool[0]
	for _, t := range r.pool[1:r.count] {
		if t.seat != nil {
			main.seat = wake(t)
			main.seat.swap()
		}
	}
}

// Close frees the threads and tables.
func (r *Run) Close() {
	r.pool, r.count, r.memory, r.weak, r.heap = nil, 0, memory{}, weakMemory{}, nodeHeap{}
}

func (r *Run) setAlone(alone bool) { r.alone, checking = alone, r.Races && !alone && !r.inTurn }

func (r *Run) fresh() uint64 {
	r.serial++
	return r.serial
}

// Enabled lists, in order, the threads that can take a step. It is valid during Pick.
func (r *Run) Enabled() []ThreadID { return r.enabled }

// Awake lists the enabled threads that do not seem to be spinning. It may be empty.
func (r *Run) Awake() []ThreadID { return r.awake }

// Last is the thread that took the latest step.
func (r *Run) Last() ThreadID { return r.last }

// Threads lists the threads of the run, indexed by id.
func (r *Run) Threads() []*Thread { return r.pool[:r.count] }

// Thread returns one thread of the run.
func (r *Run) Thread(id ThreadID) *Thread { return r.pool[id] }

// Steps counts the steps taken so far.
func (r *Run) Steps() int { return r.steps }

// Quiet counts the steps since a call last ended.
func (r *Run) Quiet() int { return r.steps - r.lull.steps }

// QuietWork is the [Run.Work] done since a call last ended.
func (r *Run) QuietWork() int { return r.Quiet() + int(uint(r.work-r.lull.work)/workPerStep) }

func (r *Run) startLull() { r.lull.steps, r.lull.work = r.steps, r.work }

// Time is the logical time that histories are stamped with.
func (r *Run) Time() int { return r.time }

// Work estimates what the run has cost, in steps, the same on every machine. Budgets count it.
func (r *Run) Work() int { return r.steps + r.work/workPerStep }

// Turning a loop costs one unit of work and a plain access several.
const (
	workPerStep   = 32
	workPerAccess = 12
)

// Fault is why the run ended, if its outcome was Faulted.
func (r *Run) Fault() Fault { return r.fault }
