package breakit

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// leastWait is how many steps pass without a call ending before a run is taken to be stuck. No
// flawed code counts the turns of its loops, so a few are proof.
const leastWait = 1000

// follower picks threads as a plan says, for as long as that is possible. Then it lets the
// unfinished calls run on.
type follower struct {
	*checker.Runner
	plan
	recorder checker.Recorder
	taken    int          // moves
	obstacle string       // to the next step
	at       failure.Site // where its thread is, if that is in a call
}

// Pick implements [sched.Picker].
func (f *follower) Pick(r *sched.Run) sched.ThreadID {
	f.recorder.Number = 0
	switch {
	case search.Worker(r, 0) == nil:
		return 0
	case f.taken < len(f.moves):
		return f.follow(f.moves[f.taken])
	case f.flaw != "":
		f.obstacle = f.flaw
		return sched.Stop
	case r.Quiet() > leastWait+4*len(f.moves): // so that a trace can tell the loop from what led to it
		return sched.Stop
	case len(r.Awake()) > 0:
		return r.Awake()[0]
	default:
		return r.Enabled()[r.Steps()%len(r.Enabled())]
	}
}

func (f *follower) follow(m move) sched.ThreadID {
	t := search.Worker(&f.Run, m.thread)
	next, _ := t.Next()
	switch inCall := t.Position().Call < m.calls; {
	case !inCall && m.kind != sched.Idle && m.calls == 0:
		f.obstacle = fmt.Sprintf("thread %d has not begun a call", m.thread)
	case !inCall && m.kind != sched.Idle:
		f.obstacle = fmt.Sprintf("thread %d's %s has returned, and it has not begun another call",
			m.thread, f.Target.Spec.FormatOp(f.plan.Threads[m.thread][m.calls-1]))
	case inCall && m.kind != next:
		f.at = f.recorder.Waiting(t)
		f.obstacle = fmt.Sprintf("the next step of %s is a %s, at %s", f.Doing(&f.recorder, t), operations[next], f.at.Brief())
	default:
		f.taken++
		f.recorder.Number = f.taken
		return t.ID
	}
	return sched.Stop
}
