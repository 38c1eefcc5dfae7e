package queue

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// untimed gives the queue as an earlier catalogue might have had it: its first promise has the benchmark's points.
func untimed(c *coursetest.Class) exercise.Exercise {
	today := c.Exercise(lockfree)
	defined := today.Under(today.Defaults())
	then := exercise.Exercise{ID: today.ID, Family: today.Family, Allows: today.Allows, Points: defined.Points}
	for _, p := range defined.Promises {
		if p.Check == exercise.Bench {
			then.Promises[0].Points += p.Points
		} else {
			then.Promises = append(then.Promises, p)
		}
	}
	return then.Under(today.Terms())
}

// judge puts a definition in force, as if an engine had been grading by it.
func judge(t *testing.T, c *coursetest.Class, engine string, e exercise.Exercise) *gradebook.Basis {
	basis := gradebook.NewBasis(engine, e, c.Course.Effort, nil)
	require.NoError(t, regrading.Adopt(t.Context(), c.Book, []gradebook.Judging{{Basis: basis}}))
	return basis
}

func file(t *testing.T, c *coursetest.Class, basis *gradebook.Basis, student string, failing exercise.Check) gradebook.Task {
	c.Submit(student, basis.Exercise.ID, student, monday)
	task := gradebook.Task{Basis: basis.Name, Source: coursetest.Source(student).Hash()}
	c.Write(func(tx *gradebook.Tx) error {
		return tx.File(t.Context(), task, coursetest.Checks(basis.Exercise, gradebook.Checked, failing))
	})
	return task
}

func admit(t *testing.T, c *coursetest.Class) []regrading.Need {
	holds, err := regrading.Admit(t.Context(), c.Book, c.Course, c.Course.Assignments)
	require.NoError(t, err)
	return holds
}

func TestANewBenchmarkWaitsForARegrade(t *testing.T) {
	for name, tc := range map[string]struct {
		terms         string
		before, after []float64
	}{
		"by default":             {"", []float64{10, 2, 0}, []float64{10, 2, 10}},
		"under a course's terms": {"exercise.lockfree.promise.lock-free.points = 8", []float64{14, 2, 0}, []float64{15, 2, 15}},
	} {
		t.Run(name, func(t *testing.T) {
			c := coursetest.NewClass(t, coursetest.SQLite(t), course+tc.terms)
			p := Scope{Students: []string{"right", "wrong", "newcomer"}}
			scores := func() (all []float64) {
				for _, s := range p.Students {
					assert.False(t, work(c, s).Provisional)
					all = append(all, work(c, s).SoFar)
				}
				return all
			}
			basis := judge(t, c, grader.Engine(c.Exercise(lockfree)), untimed(c))
			file(t, c, basis, "right", "")
			file(t, c, basis, "wrong", exercise.Schedules)
			c.Submit("newcomer", lockfree, "newcomer", monday)

			assert.Len(t, admit(t, c), 1)
			assert.Empty(t, drain(t, c, p))
			assert.Equal(t, tc.before, scores())

			assert.Contains(t, regrade(t, c, p), "3 right")
			assert.Equal(t, tc.after, scores())
		})
	}
}

// Nobody has handed in the exercise that changes, but the other one shares a total with it.
func TestNewPointsOfOneExerciseMoveNoScoreOfAnother(t *testing.T) {
	const other = "queues/twolock"
	for terms, held := range map[string]bool{"": false, "exercise.lockfree.promise.lock-free.points = 8": true} {
		c := coursetest.NewClass(t, coursetest.SQLite(t), course+"points = 100\n"+terms)
		judge(t, c, grader.Engine(c.Exercise(lockfree)), untimed(c))
		file(t, c, regrading.Current(c.Course, c.Exercise(other)), "ada", exercise.Schedules)
		before := c.Term("ada").Assignments[0].SoFar
		require.Positive(t, before)
		assert.Equal(t, held, len(admit(t, c)) > 0, terms)
		assert.Equal(t, before, c.Term("ada").Assignments[0].SoFar, terms)
	}
}

func TestNoEngineTimesWorkByAnothersThresholds(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	task := file(t, c, judge(t, c, "an older engine", c.Exercise(lockfree)), "ada", "")
	require.Len(t, admit(t, c), 1)
	assert.Empty(t, drain(t, c, Scope{Students: []string{"ada"}}))
	assert.Equal(t, scoring.Pass, work(c, "ada").Status)

	session, err := grader.Open(t.Context())
	require.NoError(t, err)
	defer session.Close()
	task.Stage = gradebook.Timed
	checks, err := (&Grader{Book: c.Book, Session: session}).Examine(t.Context(), task, "")
	require.NoError(t, err)
	assert.Equal(t, report.Inconclusive, checks[slices.IndexFunc(checks, isBench)].Status)
}
