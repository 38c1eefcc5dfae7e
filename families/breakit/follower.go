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
	object   flawed
	recorder checker.Recorder
	foreseen []operation   // of the moves, as far as a rehearsal came
	made     []operation   // by the moves that were taken
	moving   *sched.Thread // the thread that is in the last of those, if any
	obstacle string        // to the next step
	at       failure.Site  // where its thread is, if that is in a call
}

// follow runs a plan. The follower must be closed.
func (t flawed) follow(p plan, foreseen []operation) (*follower, sched.Outcome) {
	f := &follower{Runner: checker.NewRunner(t.Target), plan: p, object: t, foreseen: foreseen}
	f.recorder.Verbatim = true
	options := f.recorder.Watch(sched.Options{Picker: f})
	options.Tracer = listener{options.Tracer, f}
	outcome := f.Play(&f.plan.Scenario, options)
	if outcome != sched.Faulted && f.obstacle == "" { // nobody is asked to pick once all threads sleep
		f.obstacle = f.findObstacle()
	}
	return f, outcome
}

// listener tells a follower what its moves do.
type listener struct {
	sched.Tracer
	f *follower
}

func (l listener) Described(t *sched.Thread, text string) {
	if l.Tracer.Described(t, text); t == l.f.moving {
		last := &l.f.made[len(l.f.made)-1]
		*last = append(*last, text)
	}
}

// Pick implements [sched.Picker].
func (f *follower) Pick(r *sched.Run) sched.ThreadID {
	f.recorder.Number = 0
	if search.Worker(r, 0) == nil {
		return 0
	}
	if f.moving != nil && f.made[len(f.made)-1].unfinished() {
		return f.moving.ID
	}
	switch f.moving, f.obstacle = nil, f.findObstacle(); {
	case f.obstacle != "":
		return sched.Stop
	case len(f.made) < len(f.moves):
		f.moving = search.Worker(r, f.moves[len(f.made)].thread)
		f.made = append(f.made, nil)
		f.recorder.Number = len(f.made)
		return f.moving.ID
	case r.Quiet() > leastWait+4*len(f.moves): // so that a trace can tell the loop from what led to it
		return sched.Stop
	case len(r.Awake()) > 0:
		return r.Awake()[0]
	default:
		return r.Enabled()[r.Steps()%len(r.Enabled())]
	}
}

// findObstacle says why the schedule's next step cannot be taken, if it has one that cannot.
func (f *follower) findObstacle() string {
	next := len(f.made)
	if next == len(f.moves) {
		return f.flaw
	}
	m := f.moves[next]
	t := search.Worker(&f.Run, m.thread)
	var obstacle string
	switch inCall := t.Position().Call < m.calls; {
	case !inCall && m.operation != "" && m.calls == 0:
		return fmt.Sprintf("thread %d has not begun a call; it can begin %s", m.thread, f.object.repertoire(m.thread))
	case !inCall && m.operation != "":
		return fmt.Sprintf("thread %d's %s has returned, and it has not begun another call",
			m.thread, f.Target.Spec.FormatOp(f.plan.Threads[m.thread][m.calls-1]))
	case !t.Enabled():
		obstacle = "%s sleeps at %s, and nobody has woken it"
	case !inCall || next >= len(f.foreseen):
		return ""
	case f.foreseen[next].name() != m.operation:
		obstacle = "the next step of %s is " + f.foreseen[next].String() + ", at %s"
	case f.foreseen[next].shutOut():
		obstacle = "%s has to wait at %s while another thread holds the lock"
	default:
		return ""
	}
	f.at = f.recorder.Waiting(t)
	return fmt.Sprintf(obstacle, f.Doing(&f.recorder, t), f.at.Brief())
}
