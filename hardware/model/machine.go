// Package model is a multiprocessor with MESI caches, on which the controlled scheduler runs a
// solution. Every thread has a core with a clock of its own, which advances by what each access
// costs, and the thread whose clock is lowest goes next.
//
// It gives the shape of a curve, the same on every machine. It predicts no real processor's speed.
package model

import (
	"math"
	"slices"
	"unsafe"

	"lockstep/checker/heap"
	"lockstep/checker/sched"
)

// Config describes a machine.
type Config struct {
	Sockets int // 0 means 1; cores are dealt out to them in turn
	// Stretch makes all but the briefest pauses inside a call so many times longer, as if the
	// solution's delays had been tuned for this machine. Below 2 it changes nothing.
	Stretch int64
	// Unstretched lists the methods, by index, whose pauses are no delays.
	Unstretched []int
	// Haste makes the clock that threads read run so many times faster, and so their sleeps shorter,
	// for a job that stands for a much longer one. 0 means 1.
	Haste     int64
	NeverPark bool // simulate every turn of every spin loop
	// Ideal makes a miss as quick as a hit, a second look at a word slow, and the clock race ahead for
	// a thread that watches it. Any wait is then long enough for others to come by. Long sleeps are
	// cut short, so that others do come. It is not for use with Stretch.
	Ideal bool
	// ForgetsSetup leaves the main thread's objects out of the heap, and so to the garbage collector.
	// Filling a persistent structure makes millions. Each of their words then has a line to itself.
	ForgetsSetup bool
}

// Machine serves one run, as its [sched.Picker], [sched.Observer] and [sched.Machine].
type Machine struct {
	sched.Unconcerned
	Config
	Heap  heap.Map
	Probe Probe

	layout  layout
	network interconnect
	cores   []*core // by thread
	last    *core   // took the latest step
	now     int64   // when that step began
	done    int64   // when it ended
	picks   int

	repeating bool // the step that was just picked repeats a load
}

// core is a thread's processor. Threads beyond the 64th share caches with earlier ones.
type core struct {
	thread       *sched.Thread
	self, socket coreSet

	clock     int64
	ticks     int   // of the thread's that the clock includes
	paused    int64 // since the latest step that could learn something from another core
	stretched int64 // how much [Config.Stretch] has added to the clock, or [Config.Ideal] has saved
	polls     int   // idle steps since it last changed a word
	enabled   int   // the latest pick at which it could have gone
	picked    int   // the latest pick at which it did
	register  []*coreSet
	word      *sched.Word // of its latest step on shared memory
	loadedAt  int         // the thread's ticks, if that step was a load that a second may share

	spin   spin
	parked bool
}

// New returns a machine with empty caches.
func New(config Config) *Machine {
	config.Haste = max(config.Haste, 1)
	return &Machine{Config: config, layout: layout{strays: map[unsafe.Pointer]*Line{}}}
}

// Options sets a run up to use the machine. Any number will do for the dice.
func (m *Machine) Options(dice uint32) sched.Options {
	return sched.Options{Picker: m, Observer: m, Machine: m, Dice: sched.UniformDice(dice)}
}

func (m *Machine) core(t *sched.Thread) *core {
	for len(m.cores) <= int(t.ID) {
		m.cores = append(m.cores, &core{})
	}
	c := m.cores[t.ID]
	if c.thread == nil {
		const evenCores coreSet = 0x5555555555555555
		number := (int(t.ID) + MaxCores - 1) % MaxCores // the first worker is thread 1
		c.thread, c.self, c.socket = t, 1<<number, math.MaxUint64
		if m.Sockets == MaxSockets {
			c.socket = evenCores << (number % MaxSockets)
		}
	}
	return c
}

// Spawned starts a new thread at its parent's time.
func (m *Machine) Spawned(parent, child *sched.Thread) {
	p, c := m.core(parent), m.core(child)
	m.catchUp(p)
	c.clock, c.stretched, c.ticks, c.paused = p.clock, p.stretched, 0, 0
	m.Probe.Spawned.Fire(child)
}

// loadsAgain reports whether c is about to repeat a load, with no turn of a loop or call in between.
// One look at the line serves both, so the second follows at once and takes no time. Code that is
// not rewritten has no ticks to tell a loop by, and never does this.
func (c *core) loadsAgain() bool {
	kind, w := c.thread.Next()
	return c.loadedAt > 0 && c.loadedAt == c.thread.Ticks() && kind == sched.Load && w == c.word
}

// Pick chooses the thread that is due first. Of equals it takes the one that has waited longest.
func (m *Machine) Pick(r *sched.Run) sched.ThreadID {
	if m.repeating = m.last != nil && m.last.loadsAgain() && slices.Contains(r.Enabled(), m.last.thread.ID); m.repeating {
		return m.last.thread.ID
	}
	m.picks++
	if m.last != nil {
		m.catchUp(m.last)
		m.considerParking(m.last)
	}
	var first *core
	firstDue, allParked := int64(0), true
	for _, id := range r.Enabled() {
		c := m.core(r.Thread(id))
		if c.enabled != m.picks-1 { // it is new, or the latest step has freed it
			m.catchUp(c)
			c.clock = max(c.clock, m.done)
		}
		c.enabled = m.picks
		due := c.clock
		if c.parked {
			due += longestNap
		} else {
			allParked = false
		}
		if first == nil || due < firstDue || due == firstDue && c.picked < first.picked {
			first, firstDue = c, due
		}
	}
	if first.parked {
		if allParked { // only a loop that counts its turns can get anywhere now
			firstDue = m.now
		}
		m.disturb(first, firstDue)
	}
	first.picked = m.picks
	return first.thread.ID
}
