package similar

import (
	"maps"
	"math/bits"
	"slices"
)

// matchWhole offers the copies that have too little code of their own to be found by their parts.
func matchWhole(authors []*author, offer func(s, other *solution, shared []fingerprint, share float64)) {
	for _, a := range authors {
		for _, s := range a.solutions {
			for _, p := range s.prints {
				s.sketch[p>>59] |= 1 << (p >> 53 % 64)
			}
		}
	}
	for _, same := range twins(authors) {
		if len(same) <= common && !same[0].telling() && same[0].standsApart(authors) {
			for i, s := range same {
				s.apart = true
				for _, other := range same[i+1:] {
					offer(s, other, s.prints, 1)
				}
			}
		}
	}
}

// twins groups the long solutions that are the same throughout, one for each author.
func twins(authors []*author) (groups [][]*solution) {
	bySum := map[fingerprint][]*solution{}
	for _, a := range authors {
		for _, s := range a.solutions {
			sum := s.sum()
			if same := bySum[sum]; len(s.prints) >= leastLength && (len(same) == 0 || same[len(same)-1].author != s.author) {
				bySum[sum] = append(same, s)
			}
		}
	}
	return slices.DeleteFunc(slices.Collect(maps.Values(bySum)), func(same []*solution) bool { return len(same) < 2 })
}

// sum is equal for solutions with the same prints.
func (s *solution) sum() (sum fingerprint) {
	for _, p := range s.prints {
		sum += p
	}
	return sum
}

// standsApart reports whether s is uncommon as a whole, as it may be in a large class even if each
// of its parts is common: fewer than five authors have nearly all of it.
func (s *solution) standsApart(authors []*author) bool {
	near := 0
	for _, a := range authors {
		if !a.echo && slices.ContainsFunc(a.solutions, s.nearlyIn) {
			if near++; near == common {
				return false
			}
		}
	}
	return true
}

func (s *solution) nearlyIn(other *solution) bool {
	// Each bit that only s has is a print that only s has, which settles most cases at once.
	surely := 0
	for i, word := range &s.sketch {
		surely += bits.OnesCount64(word &^ other.sketch[i])
	}
	if surely >= leastShared {
		return false
	}
	lacking, rest := 0, other.prints
	for _, p := range s.prints {
		for len(rest) > 0 && rest[0] < p {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0] != p {
			if lacking++; lacking == leastShared {
				return false
			}
		}
	}
	return true
}
