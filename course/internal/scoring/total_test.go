package scoring_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/internal/english"
)

var labs = []string{"mutex/dekker", "mutex/filter", "mutex/bakery", "mutex/peterson", "lists/coarse"}

// term has an assignment of 10 points for each of some lines.
func term(top string, lines ...string) string {
	var file strings.Builder
	file.WriteString(top + "\nlate = { percent_per_day = 10, max_days = 3 }\nskip = ['bench']\n")
	for i, line := range lines {
		fmt.Fprintf(&file, "[[assignment]]\nid = 'lab%d'\nexercises = [%q]\ndue = '2027-03-26'\n%s\n", i, labs[i], line)
	}
	return file.String()
}

func (c class) give(t *testing.T, scores ...float64) {
	c.Write(func(tx *gradebook.Tx) error {
		for i, score := range scores {
			require.NoError(t, tx.Override(t.Context(), gradebook.Override{Student: "ada", Target: fmt.Sprint("lab", i), Score: &score}))
		}
		return nil
	})
}

func TestTheTermsTotal(t *testing.T) {
	t.Parallel()
	for name, tc := range map[string]struct {
		file, want string
		scores     []float64
	}{
		"points are the default weight":   {term("", "points = 30", ""), "87.5", []float64{30, 5}},
		"weights":                         {term("", "weight = 1", "weight = 3"), "62.5", []float64{10, 5}},
		"no weight, no part":              {term("", "", "weight = 0"), "80", []float64{8}},
		"the lowest is dropped":           {term("drop_lowest = 1", "", "", ""), "90", []float64{8, 2, 10}},
		"what hurts most is dropped":      {term("drop_lowest = 1", "weight = 1", "weight = 10", "weight = 10"), "90.91", []float64{0, 5, 10}},
		"an exam is not dropped":          {term("drop_lowest = 1", "", "droppable = false", ""), "60", []float64{4, 2, 10}},
		"one always stays":                {term("drop_lowest = 5", "", "", "bonus = true"), "130", []float64{8, 2, 5}},
		"a bonus adds to what was earned": {term("", "", "bonus = true\nweight = 1"), "85", []float64{8, 5}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := newClass(t, tc.file)
			c.give(t, tc.scores...)
			total := c.Term("ada").Total
			assert.Equal(t, tc.want, english.Points(total.Percent))
			assert.True(t, total.Final)
		})
	}
}

func TestATotalWaitsForEveryAssignmentThatIsNotExcused(t *testing.T) {
	t.Parallel()
	c := newClass(t, term("", "", ""))
	c.give(t, 7)
	total := c.Term("ada").Total
	assert.Nil(t, total.Percent)
	assert.Equal(t, "70", english.Points(total.SoFar))
	assert.False(t, total.Final)
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Excuse(t.Context(), gradebook.Excusal{Student: "ada", Assignment: "lab1", Excused: true})
	})
	total = c.Term("ada").Total
	assert.Equal(t, "70", english.Points(total.Percent))
	assert.True(t, total.Final)
}

func TestDroppingFindsWhatTryingEveryChoiceDoes(t *testing.T) {
	t.Parallel()
	r, c := rand.New(rand.NewPCG(1, 2)), newClass(t, term("", ""))
	for range 40 {
		drops, weights, scores, lines := r.IntN(4), []float64{}, []float64{}, []string{}
		for i := range labs {
			weights, scores = append(weights, float64(1+r.IntN(30))), append(scores, float64(r.IntN(11)))
			lines = append(lines, fmt.Sprint("weight = ", weights[i]))
		}
		c.Edit(term(fmt.Sprint("drop_lowest = ", drops), lines...))
		c.give(t, scores...)
		best := 0.0
		for dropped := range uint(1) << len(labs) {
			var earned, possible float64
			for i, w := range weights {
				if dropped>>i&1 == 0 {
					earned, possible = earned+w*scores[i]*10, possible+w
				}
			}
			if bits.OnesCount(dropped) <= drops {
				best = max(best, earned/possible)
			}
		}
		assert.InDelta(t, best, *c.Term("ada").Total.Percent, 0.0051)
	}
}

func TestSlipDaysFollowTheTermsTotal(t *testing.T) {
	t.Parallel()
	c := newClass(t, term("slip_days = 1", "weight = 1", "weight = 5"))
	c.handIn("ada", labs[0], "right", dayLate)
	c.handIn("ada", labs[1], "right", dayLate)
	assert.Equal(t, 1, c.Term("ada").Assignments[1].SlipDays, "to the heavier")

	c = newClass(t, term("slip_days = 1\ndrop_lowest = 1", "", ""))
	c.handIn("ada", labs[0], "right", twoLate)
	c.handIn("ada", labs[1], "right", dayLate)
	assert.Equal(t, "100", english.Points(c.Term("ada").Total.Percent), "not to one that is dropped")
}
