package scoring

import (
	"cmp"
	"math"
	"slices"

	"lockstep/course/internal/config"
)

// claim is what more slip days would bring a late assignment.
type claim struct {
	*Assignment
	worth []int // its score in hundredths with 0, 1, … more days
}

// spendSlipDays puts slip days where they raise the term's total most, the earliest assignment on
// a tie, and gives how many are left. None is spent for nothing, and none leaves a final total.
func (c *Calculator) spendSlipDays(assignments []Assignment) (left int) {
	var claims []claim
	wanted := 0
	left = c.keepSlipDays(assignments)
	for _, i := range c.byDue {
		a := &assignments[i]
		if most := min(a.SlipDaysAllowed(c.course.SlipDays), a.mostDaysLate()); most > a.SlipDays && a.takesSlipDays() {
			claims, wanted = append(claims, claim{a, a.worthBySlipDays(most)[a.SlipDays:]}), wanted+most-a.SlipDays
		}
	}
	spent := allotByWeight(claims, min(wanted, left), nil)
	if wanted > left && c.course.DropLowest > 0 {
		spent = c.spareTheDropped(assignments, claims, left, spent)
	}
	for i, days := range spent {
		claims[i].SlipDays, left = claims[i].SlipDays+days, left-days
	}
	return left
}

// allotByWeight shares days out by what they add to the term. The claims whose indices are in last
// get only what no other can use.
func allotByWeight(claims []claim, days int, last []int) []int {
	const resolution = 1e6
	heaviest := 0.0
	for _, c := range claims {
		heaviest = max(heaviest, c.weightOfAPoint())
	}
	worth := make([][]int, len(claims))
	for i, c := range claims {
		factor := 1
		if c.weightOfAPoint() > 0 && !slices.Contains(last, i) {
			factor = max(1, int(math.Round(resolution*c.weightOfAPoint()/heaviest)))
		}
		for _, w := range c.worth {
			worth[i] = append(worth[i], w*factor)
		}
	}
	return allot(worth, days)
}

func (a *Assignment) weightOfAPoint() float64 {
	if !a.counts() {
		return 0
	}
	return a.Weighs() / a.MaxScore
}

// spareTheDropped tries to take days from assignments that could be dropped instead. It gives up
// one assignment at a time, which finds the best total if the course drops only one.
func (c *Calculator) spareTheDropped(assignments []Assignment, claims []claim, days int, spent []int) []int {
	total := func(spent []int) float64 {
		var shares []share
		for i := range assignments {
			a := &assignments[i]
			slipDays := a.SlipDays
			if n := slices.IndexFunc(claims, func(c claim) bool { return c.Assignment == a }); n >= 0 {
				slipDays += spent[n]
			}
			score := float64(a.worthBySlipDays(slipDays)[slipDays]) / 100
			if a.Override != nil {
				score = *a.Override.Score
			}
			if a.counts() && (score > 0 || a.newestWork() > 0 || a.Override != nil || a.seenAll(&a.Work[0])) {
				shares = append(shares, share{a, score / a.MaxScore})
			}
		}
		fraction, _, _ := bestMean(shares, c.course.DropLowest)
		return fraction
	}
	var givenUp []int
	for range min(c.course.DropLowest, len(claims)) {
		before := givenUp
		for i := range claims {
			last := append(slices.Clip(before), i)
			if other := allotByWeight(claims, days, last); total(other) > total(spent)+noise {
				spent, givenUp = other, last
			}
		}
	}
	return spent
}

// keepSlipDays leaves each total that was given as final the days that it had and still needs, and
// gives how many are left. If they do not reach, the total that was given last comes first.
func (c *Calculator) keepSlipDays(assignments []Assignment) (left int) {
	var given []*Assignment
	for _, i := range c.byDue {
		if a := &assignments[i]; a.Given != nil && !a.decided() {
			given = append(given, a)
		}
	}
	slices.SortStableFunc(given, func(a, b *Assignment) int { return cmp.Compare(b.Given.Revision, a.Given.Revision) })
	left = c.course.SlipDays
	for _, a := range given {
		worth := a.worthBySlipDays(min(a.Given.SlipDays, a.SlipDaysAllowed(left)))
		a.SlipDays = slices.Index(worth, slices.Max(worth))
		left -= a.SlipDays
		// Only what staff have done may bring it more.
		a.Given.closed = !a.Given.eventful() && worth[a.SlipDays] == hundredths(a.Given.Score) && a.SlipDaysAllowed(c.course.SlipDays) <= a.Given.Allowance
	}
	return left
}

func (a *Assignment) takesSlipDays() bool {
	return !a.decided() && (a.Given == nil || !a.Given.closed)
}

func hundredths(score float64) int { return int(math.Round(100 * score)) }

func (a *Assignment) mostDaysLate() (days int) {
	for _, e := range a.Work {
		for _, s := range e.Submissions {
			if !s.TooLate {
				days = max(days, s.DaysLate)
			}
		}
	}
	return days
}

// worthBySlipDays gives a's score in hundredths with 0, 1, … most slip days.
func (a *Assignment) worthBySlipDays(most int) []int {
	worth := make([]int, most+1)
	for slipDays := range worth {
		worth[slipDays] = hundredths(a.ByHand)
		for i := range a.Work {
			if e := &a.Work[i]; e.Override == nil {
				_, score := e.counted(a.Assignment, slipDays)
				worth[slipDays] += hundredths(score)
			} else {
				worth[slipDays] += hundredths(*e.Override.Score)
			}
		}
	}
	return worth
}

// allot shares days out so that the sum of worth[i][spent[i]] is largest.
func allot(worth [][]int, days int) (spent []int) {
	type choice struct{ sum, spend int }
	// best[i][d] is for the assignments from i on, with d days.
	best := make([][]choice, len(worth)+1)
	best[len(worth)] = make([]choice, days+1)
	for i, w := range slices.Backward(worth) {
		best[i] = make([]choice, days+1)
		for d := range best[i] {
			for spend := range min(d+1, len(w)) {
				if sum := w[spend] + best[i+1][d-spend].sum; (spend == 0 || w[spend] > w[spend-1]) && sum >= best[i][d].sum {
					best[i][d] = choice{sum, spend}
				}
			}
		}
	}
	for i := range worth {
		spent = append(spent, best[i][days].spend)
		days -= spent[i]
	}
	return spent
}

// doubtSlipDays keeps a score from being final while ungraded late work may draw its slip days away.
func (t *Term) doubtSlipDays(c *config.Course) {
	if c.SlipDays == 0 {
		return
	}
	for i := range t.Assignments {
		rival := &t.Assignments[i]
		if rival.mostDaysLate() == 0 || !slices.ContainsFunc(rival.Work, Exercise.unsettled) {
			continue
		}
		for j := range t.Assignments {
			if a := &t.Assignments[j]; j != i && a.takesSlipDays() && a.mostDaysLate() > 0 && a.Final() {
				a.Doubts = []string{"slip days may move once " + rival.ID + " is graded"}
			}
		}
	}
}

func (e Exercise) unsettled() bool {
	return slices.ContainsFunc(e.Submissions, func(s Submission) bool { return s.open })
}
