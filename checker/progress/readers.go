package progress

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// manyReaders are large enough to show a lock that admits only a few readers at a time.
var manyReaders = []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 3, Calls: 1}, {Threads: 3, Calls: 3}, {Threads: 4, Calls: 2}, {Threads: 12, Calls: 1}}

// The bound counts the steps of all readers, so it is given again for each fewReaders of them.
const fewReaders = 16

// queueBehindWriter attacks a crowd that arrives while a writer is inside, which a random prefix seldom brings about.
func (t *trial) queueBehindWriter(random *rand.Rand) *attack {
	const tries, arrivalSteps = 16, 3
	for range tries {
		s := t.crowd(random)
		writer := slices.IndexFunc(s.Threads, func(script []history.Op) bool { return !t.shares(script[0]) })
		if writer < 0 {
			continue
		}
		s.Threads[0], s.Threads[writer], s.After = s.Threads[writer], s.Threads[0], nil
		turns := []search.Turn{{Thread: firstRival - 1, Until: sched.Position{Call: 1}}}
		for i := range sched.ThreadID(len(s.Threads) - 1) {
			turns = append(turns, search.Turn{Thread: firstRival + i, Until: sched.Position{Step: arrivalSteps}})
		}
		a := attack{checker.Plan{Scenario: s, Dice: random.Uint32(), Turns: turns}, randomManner(random, t.tactics)}
		if t.rerun(&a, t.Promise.Bound, nil).broken() {
			return new(t.recorded(a))
		}
		break
	}
	return nil
}

// readerHolder lets the writers that have begun finish, and holds back all later ones. From then on no
// reader may leave. The promise is broken if a reader cannot join those that are inside.
type readerHolder struct {
	contest

	calls int // in the history when last looked at
	since int // steps on shared memory since then
}

func (g *readerHolder) Pick(*sched.Run) sched.ThreadID {
	g.muster()
	if calls := len(g.runner.History().Calls); calls > g.calls {
		g.calls, g.since = calls, 0
	}
	writers := g.anyAt(writing, 0)
	bound := !writers && g.anyAt(entering, 0)
	// Readers must be let out for as long as a writer may be waiting for them.
	t := g.drawWorker(func(s stage) bool { return s != away && (s != reading || writers) })
	if t == nil || g.idledOut() {
		g.breach = bound
		return sched.Stop
	}
	if kind, _ := t.Next(); kind != sched.Idle {
		g.since++
	}
	if more := len(g.workers) / fewReaders; bound && g.exceeds(g.since, g.limit*more) || !bound && g.since > excused*(1+more) {
		return sched.Stop
	}
	return t.ID
}

func (g *readerHolder) explain(rec *trace.Recorder, finding *failure.Failure) {
	var inside []string
	for _, t := range g.at(reading) {
		rec.Halted(t, "stays inside")
		inside = append(inside, rec.Name(t))
	}
	waiters := g.at(entering)
	loops := rec.Loops(slices.DeleteFunc(slices.Clone(waiters), func(t *sched.Thread) bool { return !t.Enabled() })...)
	story := g.runner.Doing(rec, waiters[0])
	if loop, spins := loops[waiters[0]]; spins {
		finding.Site = loop.Site
		story += fmt.Sprintf(" goes round the loop at %s for more than %.0f steps", loop, g.Promise.Bound)
	} else {
		finding.Site = rec.Halted(waiters[0], "blocked")
		story += " is blocked at " + finding.Brief()
	}
	if len(inside) > 0 {
		story = "with " + strings.Join(inside, " and ") + " inside for reading, " + story
	}
	finding.Title = "readers do not share"
	finding.Message = failure.Sentence(story+", although no writer holds the lock or wants it") +
		" A reader must never wait for another reader to leave, and a writer that leaves must let in all who waited for it."
}
