// Package program searches the schedules of a whole program, such as a Go test, which starts threads of
// its own and judges itself. A failure comes shrunk, with a trace. A pass covers the schedules tried.
package program

import (
	"strings"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Program runs a main function again and again. That calls Begin once it is set up, starts its own
// threads with Start, calls End when they are done, and at last Exit.
type Program struct {
	Main func()
	// Tidy undoes what a run has done outside the scheduler's reach. It is called after every run.
	Tidy func()

	run      sched.Run
	director search.Director
	watch    watch
	nested   nested
	spent    int  // work, in all runs
	untimed  bool // see [testjob.Job.Untimed]
	sleepy   bool // if so, the code under test has slept or set a timer in some run
	state
}

// state is that of one run.
type state struct {
	plan     *plan
	witness  census // of plan.Witness
	thorough bool   // the census must be exact
	stopAt   int    // a step at which to stop the run, or 0

	threads    []thread // by id
	starting   bool     // the thread that is being spawned is from Start
	started    []string // the go statement of each goroutine that is not in the background
	goroutines int      // that have been started
	concurrent bool     // threads have run side by side since Begin

	begun, ended bool
	endedStep    int
	endedAt      time.Duration
	burst        bool // they have ended with a bubble, whose clock then stops
	lingering    bool // the run has gone on for longer than any real one would
	census       census
	left, leaked []*sched.Thread
	blamed       failure.Site // see [Program.Fail]
	skip         *sched.Fault

	changedAt int // the latest step that changed anything but a lock
	ownStepAt int // the latest step of the main thread or one from Start
	stalls    int // since changedAt
	crowd     crowd
	scanned   int // threads, in all picks
	shortened int // sleeps and timers
	cutAt     failure.Site
	stuck     bool // it was stopped, and would never have ended
}

// start is what the clock first reads. No real program starts on the second, where a sleep of one
// second would race with all that is set for a whole one.
var start = time.Date(2030, time.March, 13, 10, 17, 23, 371_000_000, time.UTC).UnixNano()

// exited is the fault of a run that has ended as it should.
const exited failure.Kind = "exit"

// Begin says that the set-up is over. The goroutines that it has started get time to come to rest, and
// are never taken for leaks.
func (p *Program) Begin() {
	if sched.Spawned() {
		p.run.Settle(briefSteps, 0)
	}
	p.begun = true
	sched.ExcuseNodes()
	p.watch.countStrangers()
}

// Start runs body on a thread with a name, which the caller is about to wait for.
func (p *Program) Start(name string, body func()) {
	p.starting = true
	*p.thread(p.run.Follow(body)) = thread{name: name}
	p.starting = false
}

// Overlap says that threads from Start may run side by side from now on.
func (p *Program) Overlap() {
	p.concurrent = true
	p.run.Overlap()
}

// End says that the program's own threads are done.
func (p *Program) End() { p.ended, p.endedAt, p.endedStep = true, p.run.Elapsed(), p.run.Steps() }

// Skip gives the reason for which the program will not be judged. It must still go on to Exit.
func (p *Program) Skip(site failure.Site, reason string) {
	p.skip = &sched.Fault{Site: site, Message: reason}
}

// Fail ends the run with a failed assertion. A site, if there is one, is blamed in place of the running line.
func (p *Program) Fail(site failure.Site, message string) {
	p.blamed = site
	sched.Fail(failure.Assertion, message)
}

// Exit looks for leaks, and ends the run.
func (p *Program) Exit() {
	if p.skip == nil {
		p.findLeaks()
	}
	if len(p.leaked) > 0 {
		sched.Fail(failure.Leak, "A goroutine never ends.")
	}
	if p.skip == nil {
		sched.CheckNodesFreed("when the test ends")
	}
	sched.Fail(exited, "")
}

// verdict is what one run has shown. Two runs with equal verdicts count as the same failure.
type verdict struct {
	kind failure.Kind // "" if nothing is wrong
	site failure.Site
}

// cutOff is the verdict on a run that was too long to be finished.
const cutOff failure.Kind = "cut off"

func (v verdict) fails() bool { return v.kind != "" && v.kind != cutOff && v.kind != failure.Limit }

// try makes one run, after that of the plan's witness if it has one.
func (p *Program) try(pl *plan, strategy search.Strategy) verdict {
	return p.execute(p.prepare(pl), strategy, unwatched)
}

func unwatched(options sched.Options) sched.Options { return options }

func (p *Program) replay(pl *plan) verdict { return p.try(pl, &search.Replay{Turns: pl.Turns}) }

func (p *Program) prepare(pl *plan) state {
	if pl.Witness == nil {
		return state{plan: pl}
	}
	p.execute(state{plan: pl.Witness, thorough: true}, &search.Replay{Turns: pl.Witness.Turns}, unwatched)
	return state{plan: pl, thorough: true, witness: p.census}
}

func (p *Program) execute(s state, strategy search.Strategy, adapt func(sched.Options) sched.Options) verdict {
	const (
		never    = 1 << 30
		overhead = 300 // what a run costs beside its work, in steps
	)
	p.state = s
	p.director.Strategy, p.director.Hold, p.director.Limit = strategy, s.plan.Hold, search.Limit{Steps: never, Work: never}
	p.director.Reset()
	outcome := p.run.Execute(adapt(sched.Options{
		Picker: picker{p}, Observer: observer{Program: p}, Program: true, Races: true,
		Patience: s.plan.Patience, Busy: s.plan.Busy, CutsShort: p.cutsShort, Host: sched.Host{Start: start}, Dice: sched.UniformDice(s.plan.Dice),
	}), p.Main)
	p.watch.check()
	p.watch.forgetStrangers()
	p.Tidy()
	p.spent += overhead + p.work() + sched.TakeLibraryWork()
	return p.assess(outcome)
}

// cutsShort keeps the code under test from staggering its goroutines with sleeps, so that they never meet.
func (p *Program) cutsShort() bool {
	if !p.plan.Short && (!p.untimed || p.sleepy) {
		return false
	}
	file := sched.Here().File
	underTest := file != "" && !strings.HasSuffix(file, "_test.go")
	p.sleepy = p.sleepy || underTest
	if !underTest || !p.plan.Short {
		return false
	}
	p.shortened++
	return true
}

// restless reports whether sleeps that were cut short have turned a loop that waits into one that never
// rests. Such a run is given up, and shows nothing.
func (p *Program) restless() bool {
	const mostShortened = 1000
	return p.shortened > mostShortened
}

func (p *Program) assess(outcome sched.Outcome) verdict {
	fault := p.run.Fault()
	switch {
	case p.restless(), p.plan.Busy && fault.Kind != failure.Race, p.plan.Short && fault.Kind == failure.Leak:
		return verdict{}
	case outcome == sched.Blocked, outcome == sched.Stopped && p.stuck:
		return verdict{kind: failure.Deadlock}
	case outcome == sched.Stopped:
		return verdict{kind: cutOff}
	case fault.Kind == failure.Leak:
		return verdict{kind: failure.Leak}
	case fault.Kind == exited, p.tooLate(fault.Kind) && fault.Title != sched.MemoryLeak:
		return verdict{}
	case fault.Kind == failure.Assertion && p.run.Doubts().Misled != nil && !p.run.Timeless():
		return verdict{failure.Limit, fault.Site}
	case fault.Kind == failure.Race && lockingCaller(fault.Race.Stack) != "":
		return verdict{failure.Limit, fault.Site}
	}
	return verdict{fault.Kind, fault.Site}
}

// tooLate reports whether a real process would have been gone before the fault, as it is before the
// panic of a watchdog that nobody has stopped.
func (p *Program) tooLate(kind failure.Kind) bool {
	const soon = 50 * time.Millisecond
	return p.lingering || p.ended && kind != failure.Race && p.run.Elapsed()-p.endedAt > soon
}
