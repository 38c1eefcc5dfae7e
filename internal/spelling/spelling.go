// Package spelling guesses which name somebody meant to type.
package spelling

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

const (
	mostGuesses  = 3
	shortestPart = 3 // anything shorter is part of too many names
)

// Nearest gives up to three choices that typed may mean, in their order: those that are the fewest
// typing errors away, if those are few enough, or else those that share the longest text with it,
// by holding it or being held in it. A choice may have several spellings. Case does not matter.
func Nearest[T any](typed string, choices []T, spellings func(T) []string) []T {
	typed = strings.ToLower(typed)
	length := utf8.RuneCountInString(typed)
	best := func(score func(spelling string) int) (guesses []T) {
		most := 1
		for _, choice := range choices {
			own := 0
			for _, spelling := range spellings(choice) {
				if spelling != "" {
					own = max(own, score(strings.ToLower(spelling)))
				}
			}
			if own > most {
				most, guesses = own, nil
			}
			if own == most && len(guesses) < mostGuesses {
				guesses = append(guesses, choice)
			}
		}
		return guesses
	}
	allowed := min(1+length/4, length-1)
	if guesses := best(func(spelling string) int {
		// A short spelling that fits exactly must not hide a name that nearly does.
		return 1 + allowed - max(1, levenshtein.ComputeDistance(typed, spelling))
	}); len(guesses) > 0 {
		return guesses
	}
	return best(func(spelling string) int {
		if !strings.Contains(typed, spelling) && !strings.Contains(spelling, typed) {
			return 0
		}
		return 1 + min(length, utf8.RuneCountInString(spelling)) - shortestPart
	})
}

// NearestOf is [Nearest] for names that have one spelling each.
func NearestOf(typed string, names []string) []string {
	return Nearest(typed, names, func(name string) []string { return []string{name} })
}
