package rules

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// explain gives a line to each thing that is refused, with its places. Each piece of advice stands once.
func explain(p *source.Program, e exercise.Exercise, refused []use) string {
	var firsts []use
	places := map[string][]string{}
	for _, u := range refused {
		at := p.Site(u.pos)
		if places[u.what] == nil {
			firsts = append(firsts, u)
		}
		places[u.what] = append(places[u.what], fmt.Sprintf("%s:%d", at.File, at.Line))
	}
	var lines, advised []string
	for i, u := range firsts {
		scope, advice, at := "any exercise", u.why, slices.Compact(places[u.what])
		if u.needs != "" {
			scope, advice = e.ID, offer(e.Allows, u.needs)
		}
		if e.ByTests() { // some of which allow more
			scope = e.ID
		}
		line := fmt.Sprintf("%s is not allowed in %s.", u.what, scope)
		if i > 0 {
			line = fmt.Sprintf("%s: %s is not allowed either.", at[0], u.what)
		}
		if !slices.Contains(advised, advice) {
			line, advised = line+" "+advice, append(advised, advice)
		}
		lines = append(lines, line+alsoAt(at[1:]))
	}
	return strings.Join(lines, "\n")
}

func alsoAt(places []string) string {
	const listed = 8
	switch {
	case len(places) == 0:
		return ""
	case len(places) > listed:
		return fmt.Sprintf(" It is also at %s and %d more.", strings.Join(places[:listed], ", "), len(places)-listed)
	}
	return " It is also at " + strings.Join(places, ", ") + "."
}

// offer says what the student may use instead of a refused primitive.
func offer(allowed exercise.Allowed, refused exercise.Primitive) string {
	if refused == exercise.Maps {
		return "Build the table yourself, from slices or arrays."
	}
	var names []string
	for _, primitive := range allowed.Without(exercise.Maps) {
		names = append(names, string(primitive))
	}
	if len(names) == 0 {
		return "This exercise needs no synchronisation."
	}
	return "Here you may use: " + strings.Join(names, "; ") + "."
}

// RaceAdvice says how to mend a data race with nothing but what is allowed.
func RaceAdvice(allowed exercise.Allowed) string {
	var ways []string
	if allowed.Has(exercise.LoadStore) {
		ways = append(ways, "atomics")
	}
	if allowed.Has(exercise.Mutex) || allowed.Has(exercise.RWMutex) {
		ways = append(ways, "one and the same lock")
	}
	if allowed.Has(exercise.Goroutines) {
		ways = append(ways, "a channel")
	}
	if len(ways) == 0 {
		return "Let only one thread use this variable. " + offer(allowed, exercise.Mutex)
	}
	return "Use " + strings.Join(ways, " or ") + " for every access to this variable."
}
