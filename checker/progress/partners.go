package progress

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// withBystanders have earlier calls and bystanders, which may leave the meeting place in any state.
var withBystanders = []checker.Shape{
	{Threads: 2, Calls: 1, Patient: true}, {Threads: 2, Calls: 3, Patient: true},
	{Threads: 3, Calls: 2, Patient: true}, {Threads: 4, Calls: 2, Patient: true},
}

// partnerWatcher freezes nobody, and runs the threads in short random turns. The promise is broken if
// two of them wait with an endless patience, and yet no call ends, or one of the two gives up.
type partnerWatcher struct {
	contest

	calls  int // in the history when last looked at
	since  int // steps since then
	turn   int // mean length, in steps
	now    time.Duration
	dozing map[sched.ThreadID]int // until which step of the run
	quit   bool                   // the latest call to end gave up beside a partner
}

// maxTimed is more than any patience in these scenarios but an endless one.
const maxTimed = 24 * time.Hour

// dozeSteps is how long the others get to themselves once a thread has slept for days. The clock
// jumps over a sleep, so a few in a row would end any patience before a partner had moved.
const dozeSteps = 200

func (m *partnerWatcher) Pick(r *sched.Run) sched.ThreadID {
	calls, now := m.runner.History().Calls, time.Duration(sched.Peek())
	if m.muster() {
		m.calls, m.now, m.turn, m.dozing = len(calls), now, 1+m.draw(8), map[sched.ThreadID]int{}
		if now > maxTimed {
			return sched.Stop // some patience may have run low before the turns were fair
		}
	}
	if now-m.now > maxTimed {
		m.dozing[r.Last()] = r.Steps() + dozeSteps
	}
	m.now = now
	if len(calls) > m.calls {
		m.calls, m.since = len(calls), 0
		if now > maxTimed {
			last := &calls[len(calls)-1]
			patience, _ := m.Target.Spec.Patience(last.Op)
			m.quit = len(m.workers) == 2 && m.Target.Spec.GaveUp(last) && patience > maxTimed &&
				slices.ContainsFunc(m.waiters(), func(t *sched.Thread) bool { return t.ID != r.Last() })
			m.breach = m.quit
			return sched.Stop
		}
	}
	m.since++
	running := slices.DeleteFunc(slices.Clone(m.workers), func(t *sched.Thread) bool { return !t.Enabled() })
	if len(running) < 2 || m.since > m.limit && len(m.waiters()) < 2 || m.exceeds(m.since, 0) {
		return sched.Stop
	}
	return m.next(running).ID
}

// next draws one of the threads that are awake, or else gives the first to wake.
func (m *partnerWatcher) next(running []*sched.Thread) *sched.Thread {
	t := m.runner.Thread(m.runner.Last())
	if !slices.Contains(running, t) || m.draw(m.turn) == 0 {
		t = running[m.draw(len(running))]
	}
	if m.dozing[t.ID] > m.runner.Steps() {
		return slices.MinFunc(running, func(a, b *sched.Thread) int { return cmp.Compare(m.dozing[a.ID], m.dozing[b.ID]) })
	}
	return t
}

// waiters lists the threads that are in a call with an endless patience.
func (m *partnerWatcher) waiters() (waiters []*sched.Thread) {
	for _, t := range m.workers {
		if patience, _ := m.patienceOf(t); !t.Done() && m.bound(t) && patience > maxTimed {
			waiters = append(waiters, t)
		}
	}
	return waiters
}

func (m *partnerWatcher) explain(rec *trace.Recorder, finding *failure.Failure) {
	finding.Title = "partners do not meet"
	var states []string
	waiters := m.waiters()
	if m.quit {
		quitter := m.runner.History().Calls[m.calls-1]
		finding.Site = rec.BlameCalls(m.runner.History(), []int{m.calls - 1})
		finding.Message = fmt.Sprintf("Thread %d's %s timed out, although another thread was waiting all that time.",
			quitter.Thread, m.Target.Spec.FormatOp(quitter.Op))
	} else {
		loops := rec.Loops(waiters...)
		for _, t := range waiters {
			states = append(states, fmt.Sprintf("%s goes round the loop at %s", m.runner.Doing(rec, t), loops[t]))
			finding.Site = cmp.Or(finding.Site, loops[t].Site)
		}
		finding.Message = failure.Sentence(fmt.Sprintf("%s, and no call ends within %.0f steps although no thread is frozen",
			strings.Join(states, " and "), m.Promise.Bound))
	}
	finding.Message += " Two calls that wait must find each other, whatever earlier calls have left behind."
}
