package scoring

import (
	"cmp"
	"slices"

	"lockstep/internal/exercise"
)

// Total is a student's result for the whole term, in percent.
type Total struct {
	Percent *float64 // nil while an assignment that counts has no score
	SoFar   *float64 // of the assignments that have one; nil if none has
	Final   bool
}

// counts reports whether a has a part in the term's total, or would but for being dropped.
func (a *Assignment) counts() bool { return a.Excusal == nil && a.MaxScore > 0 && a.Weighs() > 0 }

// noise is more than the rounding errors in a fraction.
const noise = 1e-9

// share is an assignment's part in a total.
type share struct {
	of       *Assignment
	fraction float64
}

// total finds the term's total, and which assignments it drops.
func (t *Term) total(drops int) {
	var shares []share
	whole := true
	t.Total.Final = true
	for i := range t.Assignments {
		switch a := &t.Assignments[i]; {
		case !a.counts():
		case a.Score == nil:
			whole, t.Total.Final = false, false
		default:
			shares, t.Total.Final = append(shares, share{a, *a.Score / a.MaxScore}), t.Total.Final && a.Final()
		}
	}
	fraction, dropped, defined := bestMean(shares, drops)
	if !defined {
		return
	}
	for _, s := range dropped {
		s.of.Dropped = true
	}
	if t.Total.SoFar = new(exercise.Round(100 * fraction)); whole {
		t.Total.Percent = t.Total.SoFar
	}
}

// bestMean gives the highest weighted mean that dropping some shares can give. With unequal weights
// those need not be the lowest. It is Dinkelbach's method, as Kane and Kane apply it to grades: drop
// what pulls most below the present mean, until the mean stops rising.
func bestMean(shares []share, drops int) (best float64, dropped []share, defined bool) {
	if best, defined = mean(shares, nil); !defined {
		return 0, nil, false
	}
	candidates := slices.DeleteFunc(slices.Clone(shares), func(s share) bool { return s.of.Bonus || !s.of.Droppable })
	for drops > 0 {
		pull := func(s share) float64 { return s.of.Weighs() * (s.fraction - best) }
		slices.SortStableFunc(candidates, func(a, b share) int { return cmp.Compare(pull(a), pull(b)) })
		worst := slices.DeleteFunc(slices.Clone(candidates[:min(drops, len(candidates))]), func(s share) bool { return pull(s) > -noise })
		higher, some := mean(shares, worst)
		if !some { // one must stay
			worst = worst[:len(worst)-1]
			higher, _ = mean(shares, worst)
		}
		if higher < best+noise {
			break
		}
		best, dropped = higher, worst
	}
	return best, dropped, true
}

func mean(shares, without []share) (fraction float64, defined bool) {
	var earned, possible float64
	for _, s := range shares {
		if slices.Contains(without, s) {
			continue
		}
		if earned += s.of.Weighs() * s.fraction; !s.of.Bonus {
			possible += s.of.Weighs()
		}
	}
	return earned / possible, possible > 0
}
