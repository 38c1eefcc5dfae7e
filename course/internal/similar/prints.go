package similar

import (
	"slices"

	"lockstep/course/internal/similar/tokens"
)

// radius is how many tokens on each side belong to a token's print.
const radius = 4

// maxTokens bounds the memory that one solution takes. The longest reference has under 1,000.
const maxTokens = 50_000

// A fingerprint stands for one token among its neighbours in the same declaration.
type fingerprint = uint64

// around gives the token i of a unit with its neighbours.
func around(unit tokens.Unit, i int) (from, to int) {
	return max(0, i-radius), min(len(unit), i+radius+1)
}

// printsOf gives a print for each token. As in Baker's parameterised matching, a name counts as
// the distance to its last use among the neighbours, so x = x.next is like y = y.link but not y = x.link.
func printsOf(unit tokens.Unit) []fingerprint {
	const prime, seed = 1099511628211, 14695981039346656037 // FNV-1a's
	words, back, last := make([]uint64, len(unit)), make([]int, len(unit)), map[int]int{}
	for i, t := range unit {
		words[i] = seed
		for _, c := range []byte(t.Word) {
			words[i] = (words[i] ^ uint64(c)) * prime
		}
		if at, used := last[t.Name]; used && t.Word == "" {
			back[i] = i - at
		}
		last[t.Name] = i
	}
	prints := make([]fingerprint, len(unit))
	for i := range unit {
		from, to := around(unit, i)
		hash := uint64(i - from)
		for j := from; j < to; j++ {
			word := words[j]
			if j-back[j] >= from {
				word += uint64(back[j])
			}
			hash = (hash ^ hash>>29 ^ word) * prime
		}
		prints[i] = hash
	}
	return prints
}

// starter is what every student was given.
type starter struct {
	api    tokens.API
	prints map[fingerprint]bool
}

func newStarter(files map[string][]byte) *starter {
	api, units := tokens.Starter(files)
	s := &starter{api, map[fingerprint]bool{}}
	for _, unit := range units {
		for _, p := range printsOf(unit) {
			s.prints[p] = true
		}
	}
	return s
}

// beyond calls visit for each token of files that is not from the starter, and reports whether it came to the end.
func (s *starter) beyond(files map[string][]byte, visit func(p fingerprint, neighbours tokens.Unit)) (whole bool) {
	left := maxTokens
	for _, unit := range tokens.Read(files, s.api) {
		if len(unit) <= radius {
			continue
		}
		prints, given := printsOf(unit), make([]bool, len(unit))
		for i, p := range prints {
			if s.prints[p] {
				for from, to := around(unit, i); from < to; from++ {
					given[from] = true
				}
			}
		}
		for i, p := range prints {
			if left--; left < 0 {
				return false
			} else if from, to := around(unit, i); !given[i] {
				visit(p, unit[from:to])
			}
		}
	}
	return true
}

// read gives the prints of a solution, sorted and each once.
func (s *starter) read(files map[string][]byte) (prints []fingerprint, whole bool) {
	whole = s.beyond(files, func(p fingerprint, _ tokens.Unit) { prints = append(prints, p) })
	slices.Sort(prints)
	return slices.Clone(slices.Compact(prints)), whole
}
