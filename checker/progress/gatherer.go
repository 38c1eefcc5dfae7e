package progress

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/trace"
	"lockstep/internal/report"
)

// gatherings are large enough to show a lock that admits only a few readers at a time.
var gatherings = []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 3, Calls: 1}, {Threads: 3, Calls: 3}, {Threads: 4, Calls: 2}, {Threads: 12, Calls: 1}}

// gatherer lets the writers that have begun finish, and holds back all later ones. From then on no
// reader may leave. The promise is broken if a reader cannot join those that are inside.
type gatherer struct {
	contest

	calls   int // in the history when last looked at
	since   int // steps on shared memory since then
	running []*sched.Thread
}

// shares reports whether op takes a lock for reading.
func (t *trial) shares(op history.Op) bool { return slices.Contains(t.Subject.Shares, op.Method) }

// stage is where a worker is in its round of taking the lock and releasing it.
type stage int

const (
	away     stage = iota // done, or about to ask for the lock as a writer
	writing               // anywhere from its first step in Lock to its last in Unlock
	entering              // as a reader
	reading
	leaving
)

func (g *gatherer) stageOf(worker int) stage {
	t, script := g.workers[worker], g.Scenario().Threads[worker]
	at := t.Position()
	releases := at.Call%period != 0
	switch {
	case t.Done():
		return away
	case !g.shares(script[(at.Call-at.Call%period)%len(script)]):
		if releases || at.Step > 0 {
			return writing
		}
		return away
	case !releases:
		return entering
	case at.Step == 0:
		return reading
	default:
		return leaving
	}
}

func (g *gatherer) at(s stage) (threads []*sched.Thread) {
	for i, t := range g.workers {
		if g.stageOf(i) == s {
			threads = append(threads, t)
		}
	}
	return threads
}

func (g *gatherer) Pick(*sched.Run) sched.ThreadID {
	g.muster()
	if calls := len(g.History().Calls); calls > g.calls {
		g.calls, g.since = calls, 0
	}
	var present [leaving + 1]bool
	for i := range g.workers {
		present[g.stageOf(i)] = true
	}
	bound := present[entering] && !present[writing]
	t := g.next(present[writing])
	if t == nil || g.idledOut() {
		g.breach = bound
		return sched.Stop
	}
	if kind, _ := t.Next(); kind != sched.Idle {
		g.since++
	}
	if !bound {
		if g.since > excused {
			return sched.Stop
		}
	} else if g.exceeds(g.since, 0) {
		return sched.Stop
	}
	return t.ID
}

// next draws a thread that may run, if possible one that is awake. Readers must be let out for as
// long as a writer may be waiting for them.
func (g *gatherer) next(writers bool) *sched.Thread {
	for _, able := range []func(*sched.Thread) bool{(*sched.Thread).Awake, (*sched.Thread).Enabled} {
		g.running = g.running[:0]
		for i, t := range g.workers {
			if s := g.stageOf(i); able(t) && s != away && (s != reading || writers) {
				g.running = append(g.running, t)
			}
		}
		if len(g.running) > 0 {
			return g.running[g.draw(len(g.running))]
		}
	}
	return nil
}

func (g *gatherer) explain(rec *trace.Recorder, finding *report.Finding) {
	var inside []string
	for _, t := range g.at(reading) {
		rec.Halted(t, "stays inside")
		inside = append(inside, rec.Name(t))
	}
	waiters := g.at(entering)
	loops := rec.Loops(slices.DeleteFunc(slices.Clone(waiters), func(t *sched.Thread) bool { return !t.Enabled() })...)
	story := g.Doing(rec, waiters[0])
	if loop, spins := loops[waiters[0]]; spins {
		finding.Site = loop.Site
		story += fmt.Sprintf(" goes round the loop at %s for more than %.0f steps", loop, g.promise.Bound)
	} else {
		finding.Site = rec.Halted(waiters[0], "blocked")
		story += " is blocked at " + checker.At(finding.Site)
	}
	if len(inside) > 0 {
		story = "with " + strings.Join(inside, " and ") + " inside for reading, " + story
	}
	finding.Title = "readers do not share"
	finding.Message = checker.Sentence(story+", although no writer holds the lock or wants it") +
		" A reader must never wait for another reader to leave, and a writer that leaves must let in all who waited for it."
}
