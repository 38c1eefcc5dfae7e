package queue

import (
	"cmp"
	"slices"
	"time"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
)

// A task that keeps failing rests, and so does a benchmark without a clear result, since the load
// on a machine lasts. A new run tries either again at once.
const (
	tries = 2
	rest  = 30 * time.Minute
)

// Scope says whose work a coordinator gets graded.
type Scope struct {
	Course      *config.Course
	Students    []string
	Assignments []config.Assignment
	Proposed    []gradebook.Judging // for a regrade, in place of those in force
	SkipBench   bool
	Began       int64 // the last revision before this run; by default, that of the first step
}

// agenda is what a scope still wants done, kept up to date with a ledger.
type agenda struct {
	Scope
	revision   int64     // that wants is true for
	whole      time.Time // when every student was last looked at
	bases      map[string]string
	references map[string]string // hashes, by exercise
	turns      []*turn
	served     int
}

// turn is one student's place in line.
type turn struct {
	student string
	wants   []want // at most one for each exercise
	served  int    // when the student last had a job queued
}

type want struct {
	gradebook.Task
	exercise string
	urgent   bool // it is the student's newest source
}

func newAgenda(p Scope) *agenda {
	a := &agenda{Scope: p, bases: map[string]string{}, references: map[string]string{}}
	for _, student := range p.Students {
		a.turns = append(a.turns, &turn{student: student})
	}
	for _, assignment := range p.Assignments {
		for _, e := range assignment.Exercises {
			a.bases[e.ID] = regrading.Current(p.Course, e).Name
		}
	}
	return a
}

func (a *agenda) update(l *gradebook.Ledger, now time.Time) {
	a.Began = cmp.Or(a.Began, l.Revision())
	all := now.Sub(a.whole) > rest/10
	if all {
		a.whole = now
	} else if l.Revision() == a.revision {
		return
	}
	calculator, open := scoring.New(a.Course, l, a.Proposed...), a.open(l)
	for _, t := range a.turns {
		if !all && !l.ChangedSince(t.student, a.revision) {
			continue
		}
		t.wants = t.wants[:0]
		for _, assignment := range calculator.Term(t.student).Assignments {
			for _, e := range assignment.Work {
				if i := slices.IndexFunc(e.Tasks, func(task gradebook.Task) bool { return !a.rests(l, task, now) }); i >= 0 && open[assignment.ID] {
					t.wants = append(t.wants, want{e.Tasks[i], e.ID, e.Tasks[i].Source == e.Submissions[len(e.Submissions)-1].Source})
				}
			}
		}
		t.wants = slices.DeleteFunc(t.wants, func(w want) bool { return a.SkipBench && w.Stage != gradebook.Checked })
	}
	a.revision = l.Revision()
}

// open gives the assignments that this Lockstep may grade. Another may have regraded one meanwhile.
func (a *agenda) open(l *gradebook.Ledger) map[string]bool {
	open := map[string]bool{}
	for _, assignment := range a.Assignments {
		open[assignment.ID] = true
		for _, e := range assignment.Exercises {
			if j := l.Judging(e.ID); a.Proposed == nil && (j == nil || j.Basis.Name != a.bases[e.ID]) {
				open[assignment.ID] = false
			}
		}
	}
	return open
}

// wantsReference reports whether a task is carried out with the course's reference at hand.
func (a *agenda) wantsReference(w want) bool {
	return a.Course.ReferenceOf(w.exercise) != "" && (w.Stage != gradebook.Checked || a.controlled(w.exercise))
}

// controlled reports whether an exercise's failures count only once the reference has shown that its family is sound.
func (a *agenda) controlled(id string) bool {
	e, _ := a.Course.Catalogue.Find(id)
	return len(e.Own.In(assignments.FamiliesFolder)) > 0
}

func (a *agenda) rests(l *gradebook.Ledger, t gradebook.Task, now time.Time) bool {
	if t.Stage.IsRetry() {
		if last := l.Report(t.Basis, t.Source); last.ID > a.Began && now.Sub(last.At) < rest {
			return true
		}
	}
	faults := l.Faults(t)
	return len(faults) >= tries && faults[len(faults)-tries].ID > a.Began && now.Sub(faults[len(faults)-1].At) < rest
}

// left counts the distinct tasks that are wanted.
func (a *agenda) left() (checks, benches int) {
	seen := map[gradebook.Task]bool{}
	for _, t := range a.turns {
		for _, w := range t.wants {
			if seen[w.Task] {
				continue
			} else if seen[w.Task] = true; w.Stage == gradebook.Checked {
				checks++
			} else {
				benches++
			}
		}
	}
	return checks, benches
}

// next picks up to n checks or benchmarks that are not yet taken, and takes them. Everybody's newest
// source comes before anybody's older one, and students take turns, so that none can starve another.
func (a *agenda) next(n int, benches bool, taken map[gradebook.Task]bool) (picked []want) {
	for _, urgent := range []bool{true, false} {
		for more := true; more && len(picked) < n; {
			more = false
			slices.SortStableFunc(a.turns, func(s, t *turn) int { return cmp.Compare(s.served, t.served) })
			for _, t := range a.turns {
				i := slices.IndexFunc(t.wants, func(w want) bool {
					return w.urgent == urgent && (w.Stage != gradebook.Checked) == benches && !taken[w.Task]
				})
				if i >= 0 && len(picked) < n {
					a.served++
					picked, t.served, taken[t.wants[i].Task], more = append(picked, t.wants[i]), a.served, true, true
				}
			}
		}
	}
	return picked
}
