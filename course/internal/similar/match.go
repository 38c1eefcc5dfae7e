package similar

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// common is how many authors must have a piece of code for it to be nobody's.
const common = 5

// The thresholds, in tokens and as a share. See docs/similar.md for how they were chosen.
const (
	leastLength     = 80 // of a solution beyond the starter
	leastShared     = 40 // of what is left after discounting
	leastSimilarity = 0.4
)

// author is a student, a team, or whoever wrote a piece of earlier work.
type author struct {
	solutions []*solution
	earlier   bool
	echo      bool // earlier work that is the same as other work, and so does not make it more common
}

type solution struct {
	Work
	prints []fingerprint // beyond the starter, sorted
	own    []fingerprint // those that are not common
	sketch [32]uint64    // a bit for each print, by its top 11 bits
	author int
	apart  bool // it has a twin, and is uncommon as a whole
}

// telling reports whether s has enough code of its own for a copy to be told from chance.
func (s *solution) telling() bool { return len(s.prints) >= leastLength && len(s.own) >= leastShared }

// discount sets each solution's own prints.
func discount(authors []*author) {
	type tally struct{ authors, last int32 }
	tallies := map[fingerprint]tally{}
	for i, a := range authors {
		for _, s := range a.solutions {
			s.author = i
			for _, p := range s.prints {
				if t := tallies[p]; !a.echo && t.authors < common && t.last != int32(i+1) {
					tallies[p] = tally{t.authors + 1, int32(i + 1)}
				}
			}
		}
	}
	for _, a := range authors {
		for _, s := range a.solutions {
			for _, p := range s.prints {
				if tallies[p].authors < common {
					s.own = append(s.own, p)
				}
			}
		}
	}
}

// holdersOf gives the telling solutions that own each print.
func holdersOf(authors []*author) map[fingerprint][]*solution {
	holders := map[fingerprint][]*solution{}
	for _, a := range authors {
		for _, s := range a.solutions {
			if s.telling() {
				for _, p := range s.own {
					holders[p] = append(holders[p], s)
				}
			}
		}
	}
	return holders
}

// match gives the likest two solutions of each two authors, if they are alike enough. Students must
// come before earlier work. A print that counts has few holders, so the time is linear.
func match(authors []*author) []Pair {
	discount(authors)
	best := map[[2]int]Pair{}
	offer := func(s, other *solution, shared []fingerprint, share float64) {
		p := Pair{A: s.Work, B: other.Work, Similarity: math.Round(share*1000) / 1000, Tokens: len(shared), shared: shared}
		key := [2]int{s.author, other.author}
		if old, seen := best[key]; !authors[s.author].earlier && (!seen || Compare(p, old) < 0) {
			best[key] = p
		}
	}
	holders := holdersOf(authors)
	for _, a := range authors {
		for _, s := range a.solutions {
			for other, shared := range s.overlaps(holders) {
				// By the smaller, so that adding code hides nothing.
				share := float64(len(shared)) / float64(min(len(s.own), len(other.own)))
				if len(shared) >= leastShared && share >= leastSimilarity {
					offer(s, other, shared, share)
				}
			}
		}
	}
	matchWhole(authors, offer)
	return slices.SortedFunc(maps.Values(best), Compare)
}

// overlaps gives what s shares with each solution of a later author.
func (s *solution) overlaps(holders map[fingerprint][]*solution) map[*solution][]fingerprint {
	if !s.telling() {
		return nil
	}
	shared := map[*solution][]fingerprint{}
	for _, p := range s.own {
		for _, other := range holders[p] {
			if other.author > s.author {
				shared[other] = append(shared[other], p)
			}
		}
	}
	return shared
}

// Compare puts the most alike pair first. No two pairs are equal.
func Compare(p, q Pair) int {
	return cmp.Or(cmp.Compare(q.Similarity, p.Similarity), cmp.Compare(q.Tokens, p.Tokens), cmp.Compare(p.Exercise, q.Exercise),
		cmp.Compare(p.A.ID, q.A.ID), cmp.Compare(p.B.ID, q.B.ID), cmp.Compare(p.A.rank, q.A.rank), cmp.Compare(p.B.rank, q.B.rank))
}
