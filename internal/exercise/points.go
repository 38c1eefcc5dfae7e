package exercise

import (
	"math"
	"slices"
)

// What an exercise is worth unless a course says otherwise.
const (
	defaultPoints           = 10.0
	defaultSequentialPoints = 2.0
)

// Points is what the parts of an exercise other than its promises are worth.
type Points struct {
	Sequential float64 `json:"sequential"`
	Safety     float64 `json:"safety"` // schedules and stress together
}

// Terms are a course's changes to an exercise. The zero value changes nothing.
type Terms struct {
	// Points is the exercise's total. It scales every part, after the changes below.
	Points     *float64                `json:"points,omitempty"`
	Sequential *float64                `json:"sequential,omitempty"`
	Safety     *float64                `json:"safety,omitempty"`
	Promises   map[string]PromiseTerms `json:"promises,omitempty"` // by [Promise.Name]
}

// PromiseTerms are a course's changes to a promise.
type PromiseTerms struct {
	Points *float64 `json:"points,omitempty"`
	Bound  *float64 `json:"bound,omitempty"`
}

// SequentialPoints is what the sequential check is worth.
func (e Exercise) SequentialPoints() float64 { return e.parts().Sequential }

// SafetyPoints is what schedules and stress are worth together.
func (e Exercise) SafetyPoints() float64 { return e.parts().Safety }

// MaxPoints is what a right solution scores.
func (e Exercise) MaxPoints() float64 {
	return Round(e.SequentialPoints() + e.SafetyPoints() + e.promisedPoints())
}

func (e Exercise) parts() Points {
	if e.Points != nil {
		return *e.Points
	}
	return Points{defaultSequentialPoints, defaultPoints - defaultSequentialPoints - e.promisedPoints()}
}

func (e Exercise) promisedPoints() (sum float64) {
	for _, p := range e.Promises {
		sum += p.Points
	}
	return sum
}

// setting is how an exercise came by its points.
type setting struct{ defaults, terms Terms }

// Terms gives those that e was last put under.
func (e Exercise) Terms() Terms {
	if e.set == nil {
		return Terms{}
	}
	return e.set.terms
}

// Defaults gives the terms that restore the points of e's definition, whatever it has been put under.
func (e Exercise) Defaults() Terms {
	if e.set != nil {
		return e.set.defaults
	}
	parts := e.parts()
	t := Terms{Sequential: &parts.Sequential, Safety: &parts.Safety, Promises: map[string]PromiseTerms{}}
	for _, p := range e.Promises {
		t.Promises[p.Name()] = PromiseTerms{Points: &p.Points}
	}
	return t
}

// Under gives e as a course sets it. Terms for a promise that e does not make are ignored.
func (e Exercise) Under(t Terms) Exercise {
	e.set = &setting{e.Defaults(), t}
	parts := e.parts()
	e.Points, e.Promises = &parts, slices.Clone(e.Promises)
	set(&parts.Sequential, t.Sequential)
	set(&parts.Safety, t.Safety)
	if e.WantsSchedule { // it has no sequential check, whose points would be free
		parts = Points{Safety: parts.Sequential + parts.Safety}
	}
	for i, p := range e.Promises {
		if bound := t.Promises[p.Name()].Bound; bound != nil {
			e.Promises[i] = p.rebound(*bound)
		}
		set(&e.Promises[i].Points, t.Promises[p.Name()].Points)
	}
	if total := e.MaxPoints(); t.Points != nil && total > 0 {
		factor := *t.Points / total
		parts.Sequential *= factor
		parts.Safety *= factor
		for i := range e.Promises {
			e.Promises[i].Points *= factor
		}
	}
	return e
}

func set(value, change *float64) {
	if change != nil {
		*value = *change
	}
}

// Round gives points to two decimals, which is what gradebooks keep.
func Round(points float64) float64 {
	// The nudge keeps an exact half, such as 1.005, from falling a bit short and rounding down.
	return math.Round(points*100+1e-7) / 100
}
