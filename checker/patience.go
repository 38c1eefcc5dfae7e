package checker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// Patience is how long a call keeps trying before it returns false. It must be the last argument, and
// its number is its nanoseconds. A call that gives up long before that is a failure.
var Patience = Arg[time.Duration]{
	value: func(n int) time.Duration { return time.Duration(n) },
	param: param{domain: &domain{last: int(Forever), shrink: keep, deal: dealPatiences}},
}

// Forever is a patience that no run outlasts, yet a deadline in Unix nanoseconds can hold.
const Forever = 100 * 365 * 24 * time.Hour

var (
	// ShortPatiences run out on different turns of a loop, since the virtual clock doubles its pace with each reading.
	ShortPatiences = []time.Duration{0, 0, 1, 50, 100, 200, time.Microsecond}
	// middling patiences are long enough for real goroutines to meet, and short enough to sit through.
	middling = []time.Duration{2 * time.Microsecond, 20 * time.Microsecond, 200 * time.Microsecond}
	long     = []time.Duration{time.Millisecond, time.Second, time.Minute}
)

// dealPatiences lets a call wait for ever only under an adversary, which ends the run.
func dealPatiences(r *rand.Rand, shape Shape) func() int {
	hasty := pick(r, 2, 5, 8) // of ten
	return func() int {
		switch {
		case r.IntN(10) < hasty:
			return int(pick(r, ShortPatiences...))
		case shape.Patient:
			return int(Forever)
		case shape.Finishing || oneIn(r, 2):
			return int(pick(r, middling...))
		default:
			return int(pick(r, long...))
		}
	}
}

// patienceOf is how long its arguments let a call wait: its patience, or until its context's deadline.
func (m *method) patienceOf(op *history.Op) (patience time.Duration) {
	if m.Timed {
		patience = time.Duration(op.Args[m.Args-1])
	}
	if m.contexts {
		patience = max(patience, deadlines[op.Args[m.contextOf()]])
	}
	return patience
}

// usualWaits are tried on any implementation.
var usualWaits = []time.Duration{2 * time.Second, 2 * time.Hour, 10 * 24 * time.Hour, sched.LongestWait}

// Waits lists stretches of time to let pass: some usual ones, and those around the hints.
func (h Hints) Waits() []time.Duration {
	return slices.Concat(usualWaits, h.durationsUpTo(sched.LongestWait))
}

// durationsUpTo gives each hint, its neighbours, and a time at which it is plainly over.
func (h Hints) durationsUpTo(longest time.Duration) (durations []time.Duration) {
	for _, hint := range h.Durations {
		if hint <= longest {
			durations = append(durations, hint-1, hint, min(hint+1, longest), min(3*hint+3*PatienceSlack, longest))
		}
	}
	return durations
}

// mostPatientCalls of a scenario get a long patience, or the clock might run as far as a deadline.
const mostPatientCalls = 4

// WithPatiences now and then gives a few calls of s a patience that the hints suggest. An endless one stays.
func (t *Target) WithPatiences(r *rand.Rand, s Scenario, hints Hints) Scenario {
	if len(hints.Durations) == 0 || !slices.ContainsFunc(t.methods, func(m *method) bool { return m.Timed }) || !oneIn(r, 3) {
		return s
	}
	longest, hinted := sched.LongestWait, s.Clone()
	var patiences []*int
	for _, ops := range hinted.scripts() {
		for i, op := range *ops {
			if patience, timed := t.Spec.Patience(op); timed && patience < Forever {
				patiences = append(patiences, &(*ops)[i].Args[t.methods[op.Method].Args-1])
			}
		}
	}
	if s.Endless {
		longest = time.Hour
	}
	durations := hints.durationsUpTo(longest)
	if len(durations) == 0 || len(patiences) == 0 {
		return s
	}
	for range 1 + r.IntN(mostPatientCalls) {
		*pick(r, patiences...) = int(pick(r, durations...))
	}
	if !t.Accepts(hinted) {
		return s
	}
	return hinted
}

// overflowingPatiences are just too long, in some unit, for a number that wraps where the hints say.
func overflowingPatiences(hints []int) (patiences []time.Duration) {
	for _, wrap := range wraps(hints, 1<<32) {
		for _, unit := range []time.Duration{time.Nanosecond, time.Microsecond, time.Millisecond, time.Second} {
			if patience := time.Duration(wrap+1) * unit; 2*PatienceSlack < patience && patience <= sched.LongestWait {
				patiences = append(patiences, patience)
			}
		}
	}
	return patiences
}

// withPatience gives it to the first few calls of s that take one.
func (t *Target) withPatience(s Scenario, patience time.Duration) (Scenario, bool) {
	s, calls := s.Clone(), 0
	t.eachNumber(&s, func(d *domain, n int) int {
		if d != Patience.domain || calls == mostPatientCalls {
			return n
		}
		calls++
		return int(patience)
	})
	return s, calls > 0 && t.Accepts(s)
}

// PatienceSlack is far more than the longest pause of any sensible backoff.
const PatienceSlack = 300 * time.Millisecond

// patient adds to a condition that no call gives up before about half of its patience is over.
type patient struct {
	history.Condition
	spec *history.Spec
}

func (p patient) quitter(h history.History) int {
	return slices.IndexFunc(h.Calls, func(c history.Call) bool {
		patience, timed := p.spec.Patience(c.Op)
		return timed && p.spec.GaveUp(&c) && c.Waited < patience/2-PatienceSlack
	})
}

func (p patient) Judge(h history.History) history.Verdict {
	if p.quitter(h) >= 0 {
		return history.Violated
	}
	return p.Condition.Judge(h)
}

func (p patient) Kind(h history.History) failure.Kind {
	if p.quitter(h) >= 0 {
		return failure.Consistency
	}
	return kindOf(p.Condition, h)
}

func (p patient) Explain(h history.History) history.Explanation {
	i := p.quitter(h)
	if i < 0 {
		return p.Condition.Explain(h)
	}
	return history.Explanation{
		Title: "gives up too soon", Blamed: []int{i},
		Message: fmt.Sprintf("%s returned false after %v. It must keep trying until its patience is over.",
			p.spec.FormatOp(h.Calls[i].Op), h.Calls[i].Waited),
	}
}
