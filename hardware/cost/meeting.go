package cost

import (
	"fmt"
	"math/bits"
	"strings"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// This file judges objects at which all threads meet, round after round.

const (
	meetings   = 4 // an object that alternates both a sense and a parity repeats itself after that
	fewThreads = 8
)

// meeting is what the dearest of some rounds has cost.
type meeting struct {
	lab   *lab
	beats int
	chain []*timedStep
}

// newMeetingLab has an ideal machine, so that a wait on the clock is soon over.
func (t *trial) newMeetingLab() *lab { return t.newLab(model.Config{Ideal: true}) }

// meet runs rounds under a [metronome]. In each, all threads arrive together, and none comes back
// before all have left.
func (l *lab) meet(w workload.Workload, threads int, timesWrites bool) meeting {
	beats := &metronome{timesWrites: timesWrites}
	l.Accessed.On(beats.accessed)
	l.Changed.On(beats.changed)
	dearest := meeting{lab: l}
	must(l.complete(w.SizeFor(threads), func() {
		run, core := w.Begin(l.object, threads, l.rand()), l.core()
		l.picker = beats
		for range meetings {
			beats.restart()
			l.together(threads, runBudget, func(id int) { run.Rounds[id](core) })
			if beats.beat > dearest.beats {
				dearest.beats, dearest.chain = beats.beat, beats.chain()
			}
			l.roundEnded.Fire(round{sched.Running(), threads})
		}
		l.audited(run.Audit(l.object))
	}))
	return dearest
}

// shortPath judges [ShortPath].
func shortPath(t *trial, w workload.Workload) verdict {
	few := t.newMeetingLab().meet(w, fewThreads, true)
	many := t.newMeetingLab().meet(w, model.MaxCores, true)
	var suspects ranking[suspect]
	for _, step := range many.chain {
		suspects.add(suspect{site: step.site, field: many.lab.field(step.addr)}, 1)
	}
	v := t.weigh(ratio(many.beats, few.beats))
	v.repeat = func() { t.newMeetingLab().meet(w, model.MaxCores, true) }
	return v.because(suspects.first.site, "the critical path is too long", "The critical path of a round is %d steps long with %d threads, "+
		"and %d with %d. The promise allows it to grow %g times. %d of its steps are on `%s`, at this line, and they happen one after another. "+
		"No word and no thread should have to deal with more than a few others.",
		many.beats, model.MaxCores, few.beats, fewThreads, v.bound, suspects.most, suspects.first.field)
}

// fewestStages judges [FewestStages], on the smallest size that breaks it.
func fewestStages(t *trial, w workload.Workload) (worst verdict) {
	for _, threads := range []int{2, 3, 4, 5, 8, 13, 32, 33, model.MaxCores} {
		m := t.newMeetingLab().meet(w, threads, false)
		needed := bits.Len(uint(threads - 1))
		worst = t.weigh(max(worst.measured, float64(m.beats-needed)))
		if worst.over() && len(m.chain) > 0 {
			return worst.because(m.chain[len(m.chain)-1].site, "too many stages", "With %d threads a round takes %d stages, and ⌈log2 %[1]d⌉ is %[3]d. "+
				"One after another, %s. In every stage, every thread should pass on what it knows.", threads, m.beats, needed, m.tellChain())
		}
	}
	return worst
}

func (m meeting) tellChain() string {
	const most = 5
	var links []string
	for _, step := range m.chain[:min(len(m.chain), most)] {
		links = append(links, fmt.Sprintf("thread %d hears from thread %d through `%s`", step.caller, step.writer, m.lab.name(step.addr)))
	}
	if len(m.chain) > most {
		links = append(links, "and so on")
	}
	return strings.Join(links, ", ")
}

// linearTraffic judges [LinearTraffic].
func linearTraffic(t *trial, w workload.Workload) verdict {
	l := t.newMeetingLab()
	traffic := &traffic{lab: l}
	var dearest ranking[suspect]
	l.Accessed.On(traffic.accessed)
	l.Changed.On(traffic.changed)
	l.roundEnded.On(func(round) {
		if traffic.misses.total > dearest.total {
			dearest = traffic.misses
		}
		traffic.misses = ranking[suspect]{}
	})
	l.meet(w, model.MaxCores, true)
	v, s := t.weigh(ratio(dearest.total, model.MaxCores)), dearest.first
	v.repeat = func() { linearTraffic(t, w) }
	return v.because(s.site, "too many cache misses", "A round of %d threads costs %d cache misses, which is %.1f for each thread, "+
		"and the promise allows %g. %d of them are on `%s`, at this line. A thread should send and receive only a few signals, however many threads there are.",
		model.MaxCores, dearest.total, v.measured, v.bound, dearest.most, s.field)
}

// traffic counts misses as if each word had a cache line to itself. A call's looks at one word
// count once at most, since how many of them miss is a matter of timing.
type traffic struct {
	lab     *lab
	words   perWord[copies]
	misses  ranking[suspect]
	charged bool // the step being taken has missed already
}

// copies says who has a word in their cache.
type copies struct {
	holders uint64                  // by caller
	fetched map[sched.ThreadID]bool // nil until the word has changed
}

func (c *traffic) accessed(a model.Access) {
	if a.Plain {
		return
	}
	if c.charged = false; a.Kind == sched.Store {
		return
	}
	word, self := c.words.at(a.Addr), uint64(1)<<a.Thread.Call().Caller
	if word.fetched != nil && word.holders&self == 0 && !word.fetched[a.Thread.ID] {
		word.fetched[a.Thread.ID] = true
		c.miss(a.Addr)
	}
	word.holders |= self
}

func (c *traffic) changed(change model.Change) {
	if !isStep(change) {
		return
	}
	word, self := c.words.at(change.Addr), uint64(1)<<change.Thread.Call().Caller
	if word.holders&^self != 0 && !c.charged {
		c.miss(change.Addr)
	}
	if word.fetched == nil {
		word.fetched = map[sched.ThreadID]bool{}
	}
	word.holders = self
}

func (c *traffic) miss(addr unsafe.Pointer) {
	c.misses.add(suspect{site: sched.Here(), field: c.lab.field(addr)}, 1)
	c.charged = true
}
