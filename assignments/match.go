package assignments

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"lockstep/internal/exercise"
	"lockstep/internal/spelling"
)

// Named gives the exercise, or the exercises of the assignment, with just that name.
func (c Catalogue) Named(name string) []exercise.Exercise {
	return slices.DeleteFunc(slices.Clone(c.Exercises), func(e exercise.Exercise) bool { return e.ID != name && e.Assignment() != name })
}

// Match gives the exercises that patterns name, in teaching order; no pattern names them all.
// Its error is an [*UnknownError].
func (c Catalogue) Match(patterns ...string) ([]exercise.Exercise, error) {
	wanted := map[string]bool{}
	for _, pattern := range patterns {
		matches := c.Named(Tidy(pattern))
		if len(matches) == 0 {
			return nil, &UnknownError{pattern, c.nearest(Tidy(pattern))}
		}
		for _, e := range matches {
			wanted[e.ID] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(c.Exercises), func(e exercise.Exercise) bool { return len(patterns) > 0 && !wanted[e.ID] }), nil
}

// Tidy undoes what shells and Go habits add to a name: `.\queues\`, "./queues/...".
func Tidy(pattern string) string {
	return path.Clean(strings.TrimSuffix(strings.ReplaceAll(pattern, `\`, "/"), "/..."))
}

// UnknownError says that a pattern names nothing in a catalogue.
type UnknownError struct {
	Pattern string
	Guesses []string // the names that it may mean
}

func (e *UnknownError) Error() string {
	if len(e.Guesses) > 0 {
		return fmt.Sprintf("there is no assignment or exercise %q; did you mean %s?", e.Pattern, strings.Join(e.Guesses, " or "))
	}
	return fmt.Sprintf("there is no assignment or exercise %q; `lockstep list` shows them all", e.Pattern)
}

func (c Catalogue) nearest(typed string) []string {
	var names []string
	for _, e := range c.Exercises {
		if !slices.Contains(names, e.Assignment()) {
			names = append(names, e.Assignment())
		}
		names = append(names, e.ID)
	}
	return spelling.Nearest(typed, names, func(name string) []string { return []string{name, path.Base(name)} })
}
