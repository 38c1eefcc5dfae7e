package config

import (
	"slices"
	"strings"

	"lockstep/internal/exercise"
)

// terms puts the exercises of a under the course's points and thresholds.
func (r *reader) terms(n *node, a *Assignment) {
	a.Terms = map[string]exercise.Terms{}
	var ids []string
	for _, e := range a.Exercises {
		ids = append(ids, e.ID)
	}
	for _, entry := range r.entries(n.get("exercise"), `[assignment.exercise."`+ids[0]+`"]; to choose exercises, the key is "exercises"`) {
		meant := slices.DeleteFunc(slices.Clone(a.Exercises), func(e exercise.Exercise) bool {
			return e.ID != entry.key && e.Package() != entry.key
		})
		if len(meant) != 1 {
			r.fail(entry, "%q does not name one exercise of the assignment %q; %s", entry.key, a.ID, suggest(entry.key, ids))
			continue
		}
		if _, twice := a.Terms[meant[0].ID]; twice {
			r.fail(entry, "%s has two tables; join them", meant[0].ID)
		}
		a.Terms[meant[0].ID] = r.exerciseTerms(entry, meant[0])
	}
	a.Points = r.number(n.get("points"), 0, mostPoints)
	if a.Set(a.Exercises); exercise.Round(valueOr(a.Points, 0)) > 0 && a.MaxPoints() == 0 {
		r.fail(n.get("points"), "points cannot be shared among exercises that are all worth 0; give one of them points")
	}
}

// Set gives a its exercises: those that are defined, put under its terms.
func (a *Assignment) Set(defined []exercise.Exercise) {
	a.Exercises = slices.Clone(defined)
	sums := []float64{0}
	for i, e := range defined {
		if terms, changed := a.Terms[e.ID]; changed {
			a.Exercises[i] = e.Under(terms)
		}
		sums = append(sums, sums[i]+a.Exercises[i].MaxPoints())
	}
	whole := sums[len(defined)]
	if a.Points == nil || whole == 0 {
		return
	}
	// The shares of the total come from rounding a running sum, so that no cent is lost.
	for i, e := range defined {
		terms := a.Terms[e.ID]
		terms.Points = new(exercise.Round(exercise.Round(*a.Points*sums[i+1]/whole) - exercise.Round(*a.Points*sums[i]/whole)))
		a.Exercises[i] = e.Under(terms)
	}
}

func (r *reader) exerciseTerms(n *node, e exercise.Exercise) exercise.Terms {
	r.table(n, exerciseKeys)
	terms := exercise.Terms{
		Points:     r.number(n.get("points"), 0, mostPoints),
		Sequential: r.number(n.get("sequential"), 0, mostPoints),
		Safety:     r.number(n.get("safety"), 0, mostPoints),
	}
	for _, key := range []string{"sequential", "safety"} {
		if e.ByTests() && n.get(key) != nil {
			r.fail(n.get(key), "%s is graded by its tests alone; set their points, as in promise.%s = { points = 2 }", e.ID, e.Promises[0].Name())
		}
	}
	var names []string
	for _, p := range e.Promises {
		names = append(names, p.Name())
	}
	for _, entry := range r.entries(n.get("promise"), `promise."lock-free" = { points = 2 }`) {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, entry.key) })
		switch {
		case len(names) == 0:
			r.fail(entry, "%s makes no promises; remove this one", e.ID)
		case i < 0:
			r.fail(entry, "%s has no promise %q; %s", e.ID, entry.key, suggest(entry.key, names))
		default:
			if terms.Promises == nil {
				terms.Promises = map[string]exercise.PromiseTerms{}
			}
			terms.Promises[names[i]] = r.promiseTerms(entry, e.Promises[i])
		}
	}
	if valueOr(terms.Points, 0) > 0 && e.Under(terms).MaxPoints() == 0 {
		r.fail(n.get("points"), "points cannot be shared among parts that are all worth 0; give one of them points")
	}
	return terms
}

func (r *reader) promiseTerms(n *node, p exercise.Promise) exercise.PromiseTerms {
	r.table(n, promiseKeys)
	least := 0.0
	if p.Check == exercise.Progress { // counted in steps, of which even right code takes some
		least = 1
	}
	terms := exercise.PromiseTerms{
		Points: r.number(n.get("points"), 0, mostPoints),
		Bound:  r.number(n.get("threshold"), least, 1e9),
	}
	if terms.Bound != nil && p.Bound == 0 {
		r.fail(n.get("threshold"), "the promise %q has no threshold; only its points can change", p.Name())
	}
	return terms
}
