package cost

import (
	"cmp"
	"slices"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// Measure describes a promise of a family's own: a ceiling on some quantity, while a workload runs.
// An exercise.toml gives it `check = "cost"`, a bound and a unit.
type Measure struct {
	Name   string
	Bound  float64
	Of     Quantity
	Cores  int // 0 means 1
	Rounds int // of all threads together, of which the first third is warm-up; 0 means 576
	// Turn, if set, has the threads take turns of at most so many steps, which end before a read-modify-write.
	// Delays then take no time, so backing off can neither help a solution nor harm it. Turns of one step
	// make calls overlap most, and longer ones make every swap come late.
	Turn int
	// Title and Advice are the heading and the last sentences of a finding.
	Title, Advice string
}

// Under makes the promise, which is judged on each of some workloads.
func (m Measure) Under(workloads ...workload.Workload) checker.Promise {
	return underLoad(m.Name, m.Bound, m.Of.unit, m.judge)(workloads...)
}

func (m Measure) judge(t *trial, w workload.Workload) verdict {
	const haste = 1000 // ends a delay that watches the clock after a look or two
	var l *lab
	if m.Turn > 0 {
		l = t.newLab(model.Config{Haste: haste})
		l.picker = &inTurns{length: m.Turn}
	} else {
		l = t.newLab(model.Config{})
	}
	ld := standardLoad(w, max(m.Cores, 1))
	ld.rounds = cmp.Or(m.Rounds, ld.rounds)
	got := m.Of.take(l, ld)
	v := t.weigh(got.value)
	return v.because(got.site, m.Title, "%s That is %g %s, and the promise allows %g. %s",
		got.story, rounded(got.value), m.Of.unit, v.bound, m.Advice)
}

// inTurns is the picker for [Measure.Turn].
type inTurns struct{ length, steps, idled int }

func (p *inTurns) Pick(r *sched.Run) sched.ThreadID {
	const mostIdled = 1000 // a longer delay may be a wait for another thread
	enabled := r.Enabled()
	if last := r.Last(); slices.Contains(enabled, last) {
		switch kind, _ := r.Thread(last).Next(); {
		case kind == sched.Idle && p.idled < mostIdled:
			p.idled++
			return last
		case kind != sched.Idle && kind != sched.Update && p.steps < p.length:
			p.steps++
			return last
		}
	}
	p.steps, p.idled = 1, 0
	return enabled[max(slices.IndexFunc(enabled, func(id sched.ThreadID) bool { return id > r.Last() }), 0)]
}
