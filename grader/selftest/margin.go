package selftest

import (
	"fmt"
	"slices"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Margin shows how well the bound of a cost or bench promise parts right from wrong.
type Margin struct {
	Exercise, Promise string
	Unit              string
	Bound             float64
	AtLeast           bool     // Bound is a floor, not a ceiling
	WorstCorrect      *float64 // over all solutions and seeds; nil if none was measured
	BestMutant        *float64 // over the mutants that broke the promise; nil if none did
}

func margins(e exercise.Exercise, cases []Case) (all []Margin) {
	for _, promise := range slices.Concat(e.PromisesOf(exercise.Cost), e.PromisesOf(exercise.Bench)) {
		m := Margin{Exercise: e.ID, Promise: promise.Name()}
		for _, c := range cases {
			for _, verdict := range c.verdictsOn(promise) {
				// A promise may have a second rule, as flat has one on growth. That has another bound.
				if verdict.Bound == promise.Bound {
					m.add(c.Role, verdict)
				}
			}
		}
		if m.WorstCorrect != nil || m.BestMutant != nil {
			all = append(all, m)
		}
	}
	return all
}

func (m *Margin) add(role Role, p report.Promise) {
	m.Unit, m.Bound, m.AtLeast = p.Unit, p.Bound, p.AtLeast
	worse := func(a, b float64) bool { return a > b != p.AtLeast }
	switch {
	case role != Mutant && (m.WorstCorrect == nil || worse(p.Measured, *m.WorstCorrect)):
		m.WorstCorrect = &p.Measured
	case role == Mutant && p.Status == report.Fail && worse(p.Measured, p.Bound) && (m.BestMutant == nil || worse(*m.BestMutant, p.Measured)):
		m.BestMutant = &p.Measured
	}
}

// verdictsOn lists the passes and failures of one promise, over all seeds.
func (c Case) verdictsOn(promise exercise.Promise) (verdicts []report.Promise) {
	for _, result := range c.Results {
		if p := promiseOf(checkOf(result, promise.Check), promise.Name()); p.Status == report.Pass || p.Status == report.Fail {
			verdicts = append(verdicts, p)
		}
	}
	return verdicts
}

const minMutants = 3

// gaps says what the mutants of an exercise leave untested.
func gaps(e exercise.Exercise, cases []Case, skip []exercise.Check) (all []string) {
	mutants := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.Role != Mutant })
	if len(mutants) < minMutants {
		all = append(all, fmt.Sprintf("%s has %d of the %d mutants that every exercise needs", e.ID, len(mutants), minMutants))
	}
	for _, promise := range e.Promises {
		breaks := func(c Case) bool {
			// A mutant that ran without a verdict, as for bench on one core, gets the benefit of the doubt.
			return c.Skipped && c.check == promise.Check ||
				slices.ContainsFunc(c.verdictsOn(promise), func(p report.Promise) bool { return p.Status == report.Fail })
		}
		if !slices.Contains(skip, promise.Check) && !slices.ContainsFunc(mutants, breaks) {
			all = append(all, fmt.Sprintf("no mutant of %s breaks its promise %s", e.ID, promise.Name()))
		}
	}
	return all
}
