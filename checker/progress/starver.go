package progress

import (
	"fmt"

	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// starver plays rounds in which every thread that can takes from 1 to maxRoundSteps steps, and
// tries to have the victim look only when a rival is in its way. The promise is broken if one
// call of the victim's lasts too many rounds.
type starver struct {
	contest

	habits []habit // by worker
	order  []int   // of the workers in a round
	place  int     // in that order
	taken  int     // steps in the current turn
	until  sched.Position

	rounds int // since the victim's call began
	call   int // the victim's calls when last looked at
	quota  int

	onlyReaders bool // a rival is stopped when it comes to ask for a lock as a writer
}

const maxRoundSteps = 60

// habit is how a thread's turn in a round ends: after some steps, or else when it reaches the
// same point of its script again, such as the critical section. Spinning ends it, too.
type habit struct {
	steps int // 0 means by the point
	phase int // the point: the calls ended, modulo period,
	step  int // and the steps taken since
}

// period is the length of a round of Lock and Unlock.
const period = 2

func (s *starver) start() {
	for i := range s.workers {
		h := habit{phase: s.draw(period), step: s.draw(2) * s.draw(8)}
		switch {
		case i == 0 && s.draw(4) > 0:
			h.steps = 1 + s.draw(2)*s.draw(6)
		case i > 0 && s.draw(4) == 0:
			h.steps = 1 + s.draw(12)
		case i > 1 && s.draw(2) == 0:
			h = s.habits[1]
		}
		s.habits, s.order = append(s.habits, h), append(s.order, i)
	}
	// A thread may have two turns in a round, which lets two rivals hand over to each other.
	for range s.draw(2) * s.draw(2*len(s.workers)) {
		at := s.draw(len(s.order))
		s.order = append(s.order, s.order[at])
		s.order[at] = s.draw(len(s.workers))
	}
	s.call = s.workers[0].Position().Call
	s.quota = s.call + len(s.runner.Scenario().Threads[0]) + period
}

func (s *starver) Pick(r *sched.Run) sched.ThreadID {
	if s.muster() {
		s.start()
	}
	victim := s.workers[0]
	if call := victim.Position().Call; call > s.call {
		s.call, s.rounds = call, 0
	}
	if s.call >= s.quota || s.idledOut() {
		return sched.Stop
	}
	for range len(s.order) + 1 {
		if worker := s.order[s.place]; !s.benched(worker) && s.goesOn(s.workers[worker], s.habits[worker]) {
			return s.workers[worker].ID
		}
		if s.taken, s.place = 0, (s.place+1)%len(s.order); s.place == 0 {
			s.rounds++
			if bound := s.bound(victim); bound && s.exceeds(s.rounds, 0) || !bound && s.rounds > excused {
				return sched.Stop
			}
		}
	}
	return r.Enabled()[r.Steps()%len(r.Enabled())] // only the solution's own goroutines can run
}

func (s *starver) benched(worker int) bool {
	return s.onlyReaders && worker > 0 && s.stageOf(worker) == away
}

// goesOn books t's next step, if it still belongs to its turn.
func (s *starver) goesOn(t *sched.Thread, h habit) bool {
	if !t.Enabled() {
		return false
	}
	if kind, _ := t.Next(); kind == sched.Idle && t.Position().Step > 0 {
		return true // pausing is not a step, or backing off would count as starving
	}
	at := t.Position()
	if s.taken == 0 {
		s.until = sched.Position{Call: at.Call - at.Call%period + h.phase, Step: h.step}
		if !at.Before(s.until) {
			s.until.Call += period
		}
	} else if s.taken == maxRoundSteps || s.taken == h.steps || h.steps == 0 && (!t.Awake() || !at.Before(s.until)) {
		return false
	}
	s.taken++
	return true
}

// stillWaiting begins the finding. Resting threads play no part.
func (s *starver) stillWaiting(rec *trace.Recorder, finding *failure.Failure, resting ...*sched.Thread) {
	loop := s.victimsLoop(rec, resting...)
	finding.Site = loop.Site
	finding.Message = failure.Sentence(fmt.Sprintf("%s is still waiting at %s after %.0f rounds, in each of which every thread that could took a step",
		s.runner.Doing(rec, s.workers[0]), loop, s.Promise.Bound))
}

func (s *starver) explain(rec *trace.Recorder, finding *failure.Failure) {
	s.stillWaiting(rec, finding)
	if s.runner.Quiet() < s.runner.Steps()/2 {
		finding.Message += " The others get in ahead of it again and again. Under a fair schedule, every call must end."
	} else {
		finding.Message += " Nobody else gets in either. Under a fair schedule, even one in lock-step, every call must end."
	}
}
