package progress

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// freezer runs the victim alone, or a few threads in lock-step, and freezes all the others.
// The promise is broken if none of the running calls ends.
type freezer struct {
	contest
	inLockStep bool

	runners []*sched.Thread
	beats   []beat // by runner
	turn    int    // the runner whose beat it is
	ended   int    // calls that the runners had ended when last looked at
	quota   int    // calls that they must end before the adversary gives up
	since   int    // steps on shared memory since then
}

// beat is one runner's turn in lock-step: it lasts for so many steps, or so many writes.
type beat struct {
	writes        bool
	length, taken int
	lag           int // steps that the turn goes on for after its last write
}

// excused is how long a call that promises nothing may hold up a run.
const excused = 300

func (f *freezer) start() {
	count := 1
	if f.inLockStep {
		count = min(2+f.draw(4)/3, len(f.workers))
	}
	f.runners = f.workers[:count]
	writes, longest, same := f.draw(2) == 0, 1+f.draw(12), f.draw(2) == 0
	for i, t := range f.runners {
		b := beat{length: 1 + f.draw(longest)}
		if writes {
			b = beat{writes: true, length: 1 + f.draw(1+longest/4), lag: f.draw(2) * f.draw(4)}
		}
		if same && i > 0 {
			b = f.beats[0]
		}
		f.beats = append(f.beats, b)
		f.ended += t.Position().Call
		f.quota += t.Position().Call + len(f.runner.Scenario().Threads[i])
	}
}

func (f *freezer) Pick(*sched.Run) sched.ThreadID {
	if f.muster() {
		f.start()
	}
	ended := 0
	for _, t := range f.runners {
		ended += t.Position().Call
	}
	if ended > f.ended {
		f.ended, f.since = ended, 0
	}
	t := f.next()
	if t == nil || ended >= f.quota || f.idledOut() {
		f.breach = ended < f.quota && f.allBound()
		return sched.Stop
	}
	if kind, _ := t.Next(); kind != sched.Idle {
		f.since++
	}
	if bound := f.allBound(); bound && f.exceeds(f.since, 0) || !bound && f.since > excused {
		return sched.Stop
	}
	return t.ID
}

// next gives the runner whose beat it is, or nil if none can run.
func (f *freezer) next() *sched.Thread {
	for range len(f.runners) + 1 {
		t, b := f.runners[f.turn], &f.beats[f.turn]
		if t.Enabled() && b.goesOn(t) {
			return t
		}
		b.taken, f.turn = 0, (f.turn+1)%len(f.runners)
	}
	return nil
}

// goesOn books t's next step, if it still belongs to the beat.
func (b *beat) goesOn(t *sched.Thread) bool {
	kind, _ := t.Next()
	switch {
	case kind == sched.Idle:
	case b.taken >= b.length+b.lag, b.taken > 0 && !t.Awake():
		return false
	case !b.writes || kind.Writes() || b.taken >= b.length || !t.Awake():
		b.taken++
	}
	return true
}

// allBound reports whether there are unfinished runners, and the promise binds them all.
func (f *freezer) allBound() bool {
	unfinished := false
	for _, t := range f.runners {
		if !t.Done() && !f.bound(t) {
			return false
		}
		unfinished = unfinished || !t.Done()
	}
	return unfinished
}

func (f *freezer) explain(rec *trace.Recorder, finding *failure.Failure) {
	var frozen, stuck []string
	for _, t := range f.workers[len(f.runners):] {
		if !t.Done() && t.Call().Start > 0 {
			frozen = append(frozen, fmt.Sprintf("%s is frozen at %s", f.runner.Doing(rec, t), rec.Halted(t, "frozen here").Brief()))
		}
	}
	spinning := slices.DeleteFunc(slices.Clone(f.runners), func(t *sched.Thread) bool { return !t.Enabled() })
	loops := rec.Loops(spinning...)
	for _, t := range f.runners {
		if t.Enabled() {
			stuck = append(stuck, fmt.Sprintf("%s goes round the loop at %s", f.runner.Doing(rec, t), loops[t]))
			finding.Site = cmp.Or(finding.Site, loops[t].Site)
		} else if !t.Done() {
			site := rec.Halted(t, "blocked")
			stuck = append(stuck, fmt.Sprintf("%s blocks at %s", f.runner.Doing(rec, t), site.Brief()))
			finding.Site = cmp.Or(finding.Site, site)
		}
	}

	story := strings.Join(stuck, " and ")
	if len(frozen) > 0 {
		story = "while " + strings.Join(frozen, " and ") + ", " + story
	}
	switch {
	case len(stuck) > 1:
		story += fmt.Sprintf(", in lock-step, and none of them ends within %.0f steps", f.Promise.Bound)
	case len(spinning) > 0:
		story += fmt.Sprintf(", and does not end within %.0f steps although it runs alone", f.Promise.Bound)
	}
	finding.Message = failure.Sentence(story) + " " + f.lesson(len(stuck) > 1)
}

func (f *freezer) lesson(livelock bool) string {
	switch {
	case f.pairs != nil:
		return "Updates that are far apart must not wait for each other, but no pair that was tried could overlap."
	case livelock:
		return "Whatever the schedule, some running call must end: one may fail only because another has made progress."
	default:
		return "This call must end wherever the other threads have stopped, so it may never wait for one: it has to go past, or finish the other's work."
	}
}
