package dashboard

import (
	"fmt"
	"slices"

	"lockstep/course/internal/scoring"
)

// distribution sums up scores. Work without a score is no part of it, since it is not a zero.
type distribution struct {
	Count                  int
	Mean, Median, MaxScore float64
	Bins                   []bin // the tenths of MaxScore, and then full marks
	Tallest                int
}

type bin struct {
	Label, Title string
	Count        int
}

// distributionOf sorts scores in place.
func distributionOf(scores []float64, maxScore float64) distribution {
	const tenths = 10
	d := distribution{Count: len(scores), MaxScore: maxScore}
	edge := func(i int) string { return number(maxScore * float64(i) / tenths) }
	for i := range tenths {
		d.Bins = append(d.Bins, bin{Label: edge(i), Title: fmt.Sprintf("from %s to under %s", edge(i), edge(i+1))})
	}
	d.Bins = append(d.Bins, bin{Label: edge(tenths), Title: "full marks"})
	for _, score := range scores {
		i := tenths
		if score < maxScore {
			i = max(int(score/maxScore*tenths+1e-9), 0) // a score on an edge must not fall below it
		}
		d.Bins[i].Count++
		d.Tallest, d.Mean = max(d.Tallest, d.Bins[i].Count), d.Mean+score/float64(len(scores))
	}
	if n := len(scores); n > 0 {
		slices.Sort(scores)
		d.Median = (scores[(n-1)/2] + scores[n/2]) / 2
	}
	return d
}

// statuses counts exercises.
type statuses struct{ Pass, Fail, Overridden, TooLate, Missing, Waiting, Error, Excused int }

func (s *statuses) add(status scoring.Status) {
	switch status {
	case scoring.Pass:
		s.Pass++
	case scoring.Fail:
		s.Fail++
	case scoring.Overridden:
		s.Overridden++
	case scoring.Waiting:
		s.Waiting++
	case scoring.Error:
		s.Error++
	case scoring.Excused:
		s.Excused++
	case tooLate:
		s.TooLate++
	default:
		s.Missing++
	}
}
