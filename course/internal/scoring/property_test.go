package scoring_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/exercise"
)

const threeAssignments = `slip_days = 3
[[assignment]]
id = "a"
exercises = ["mutex/dekker", "mutex/filter"]
due = "2027-03-01"
late = { percent_per_day = 30, max_days = 4 }
[[assignment]]
id = "b"
exercises = ["mutex/bakery"]
due = "2027-03-01"
points = 25
late = { percent_per_day = 10, max_days = 2 }
[[assignment]]
id = "c"
exercises = ["warmup/counter"]
due = "2027-03-01"
counts = "last"
late = { percent_per_day = 45, max_days = 3 }
`

type attempt struct {
	days    int
	failing exercise.Check
}

// bestTotal tries every way to spend slip days, with every submission graded.
func bestTotal(assignments []config.Assignment, work map[string][]attempt, slipDays int) (best float64) {
	if len(assignments) == 0 {
		return 0
	}
	a := assignments[0]
	for spent := range slipDays + 1 {
		total := bestTotal(assignments[1:], work, slipDays-spent)
		for _, e := range a.Exercises {
			counted := 0.0
			for _, w := range work[e.ID] {
				earned := map[exercise.Check]float64{"": e.MaxPoints(), exercise.Schedules: e.SequentialPoints()}[w.failing]
				score := earned * math.Max(0, 1-a.Late.PercentPerDay/100*float64(max(0, w.days-spent)))
				if w.days <= a.Late.MaxDays && (a.Counts == config.Last || score > counted) {
					counted = score
				}
			}
			total += counted
		}
		best = max(best, total)
	}
	return best
}

func TestGradingOnlyWhatIsAskedForGivesTheBestTotal(t *testing.T) {
	c := newClass(t, threeAssignments)
	r := rand.New(rand.NewPCG(1, 2))
	const students = 150
	work := make([]map[string][]attempt, students)
	results, handedIn := map[string]exercise.Check{}, 0
	exercises := map[string]exercise.Exercise{}
	c.Write(func(tx *gradebook.Tx) error {
		for s := range work {
			work[s] = map[string][]attempt{}
			for _, a := range c.Course.Assignments {
				for _, e := range a.Exercises {
					for n, days := 0, 0; r.IntN(4) > 0; n++ {
						days += r.IntN(2)
						w := attempt{days, []exercise.Check{"", exercise.Schedules, exercise.Sequential}[r.IntN(3)]}
						source := coursetest.Source(fmt.Sprint(s, e.ID, n))
						work[s][e.ID], results[source.Hash()], exercises[source.Hash()] = append(work[s][e.ID], w), w.failing, e
						at := a.Due.AddDate(0, 0, days).Add(time.Duration(n-100) * time.Second)
						_, err := tx.Submit(t.Context(), fmt.Sprint(s), e.ID, source, gradebook.Delivery{At: at})
						require.NoError(t, err)
						handedIn++
					}
				}
			}
		}
		return nil
	})

	graded := 0
	for tasks := wanted(c, students); len(tasks) > 0; tasks = wanted(c, students) {
		graded += len(tasks)
		c.Write(func(tx *gradebook.Tx) error {
			for _, task := range tasks {
				require.NoError(t, tx.File(t.Context(), task, coursetest.Checks(exercises[task.Source], task.Stage, results[task.Source])))
			}
			return nil
		})
	}
	require.Less(t, graded, handedIn)
	for s := range work {
		total := 0.0
		for _, a := range c.Term(fmt.Sprint(s)).Assignments {
			require.NotEqual(t, scoring.Waiting, a.Status)
			total += a.SoFar
		}
		require.InDelta(t, bestTotal(c.Course.Assignments, work[s], c.Course.SlipDays), total, 1e-6, "student %d: %v", s, work[s])
	}
}

func wanted(c class, students int) (tasks []gradebook.Task) {
	c.View(func(l *gradebook.Ledger) {
		calculator := scoring.New(c.Course, l)
		for s := range students {
			for _, a := range calculator.Term(fmt.Sprint(s)).Assignments {
				for _, e := range a.Work {
					tasks = append(tasks, e.Tasks[:min(1, len(e.Tasks))]...)
				}
			}
		}
	})
	return tasks
}
