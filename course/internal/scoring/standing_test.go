package scoring_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

const (
	dekker, filter, lockfree = "mutex/dekker", "mutex/filter", "queues/lockfree"

	// Clocks in Berlin go forward on 28 March 2027.
	mutex = `timezone = "Europe/Berlin"
late = { percent_per_day = 10, max_days = 3 }
[[assignment]]
id = "mutex"
exercises = ["mutex/dekker", "mutex/filter"]
due = "2027-03-26 23:59"
`
	queues = "[[assignment]]\nid = 'queues'\nexercises = ['queues/lockfree']\n"

	onTime, dayLate, twoLate, tooLate = "2027-03-26 12:00", "2027-03-27 12:00", "2027-03-28 12:00", "2027-04-09 12:00"
)

type class struct{ *coursetest.Class }

func newClass(t *testing.T, file string) class {
	return class{coursetest.NewClass(t, coursetest.SQLite(t), file)}
}

// handIn submits and grades. A source whose name starts with w is wrong, and scores 2.
func (c class) handIn(student, id, text, at string) {
	c.Submit(student, id, text, at)
	if text[0] == 'w' {
		c.Grade(id, text, exercise.Schedules)
	} else {
		c.Grade(id, text, "")
	}
}

func (c class) first(student string) *scoring.Assignment { return &c.Term(student).Assignments[0] }

func (c class) score(student string) string { return english.Points(c.first(student).Score) }

func (c class) fetched(t *testing.T, f gradebook.Fetch, reached string) {
	f.Assignment, f.Exercises = "mutex", []string{dekker, filter}
	if reached != "" {
		f.Reached = c.Time(reached)
	}
	c.Write(func(tx *gradebook.Tx) error { return tx.Fetched(t.Context(), f) })
}

func TestEachStartedDayCostsItsShare(t *testing.T) {
	c := newClass(t, "grace_minutes = 15\n"+mutex)
	for at, want := range map[string]string{
		"2027-03-26 23:59:59": "10", "2027-03-27 00:14:59": "10", "2027-03-27 00:15:00": "9",
		"2027-03-28 00:14:59": "9", "2027-03-28 00:15:00": "8",
		"2027-03-29 01:14:59": "8", "2027-03-29 01:15:00": "7", // 24 hours, whatever the clocks do
		"2027-03-30 01:14:59": "7", "2027-03-30 01:15:00": "-",
	} {
		c.handIn(at, dekker, "right", at)
		assert.Equal(t, want, c.score(at), at)
	}
}

func TestWhichSubmissionCounts(t *testing.T) {
	type step struct{ text, at string }
	for name, tc := range map[string]struct {
		steps      []step
		best, last string
	}{
		"a late mend beats an early bug":       {[]step{{"wrong", onTime}, {"right", twoLate}}, "8", "8"},
		"a later bug":                          {[]step{{"right", onTime}, {"wrong", dayLate}}, "10", "1.8"},
		"unchanged source is never late":       {[]step{{"right", onTime}, {"wrong", dayLate}, {"right", twoLate}}, "10", "10"},
		"work after the window never counts":   {[]step{{"wrong", onTime}, {"right", tooLate}}, "2", "2"},
		"nor does going back after the window": {[]step{{"right", onTime}, {"wrong", dayLate}, {"right", tooLate}}, "10", "1.8"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClass(t, mutex)
			for _, s := range tc.steps {
				c.handIn("ada", dekker, s.text, s.at)
			}
			assert.Equal(t, tc.best, c.score("ada"))
			c.Edit(mutex + "counts = 'last'\n")
			assert.Equal(t, tc.last, c.score("ada"))
		})
	}
}

func TestSlipDaysGoWhereTheyGainMost(t *testing.T) {
	const second = "[[assignment]]\nid = 'early'\nexercises = ['mutex/bakery']\ndue = '2027-03-25 23:59'\n"
	c := newClass(t, "slip_days = 2\n"+mutex+second)
	spent := func(student string) []int {
		term := c.Term(student)
		return []int{term.Assignments[0].SlipDays, term.Assignments[1].SlipDays, term.SlipDaysLeft}
	}
	c.handIn("ada", "mutex/bakery", "right", dayLate) // two days late
	assert.Equal(t, []int{0, 2, 0}, spent("ada"))
	c.handIn("ada", dekker, "right", twoLate)
	assert.Equal(t, []int{0, 2, 0}, spent("ada"), "a tie goes to the earlier due date")
	c.handIn("ada", filter, "right", dayLate)
	assert.Equal(t, []int{1, 1, 0}, spent("ada"), "the first day covers both exercises")

	c.handIn("bob", dekker, "right", onTime)
	c.handIn("bob", dekker, "right again", twoLate)
	assert.Equal(t, []int{0, 0, 2}, spent("bob"), "none is spent for nothing")
	c.handIn("eve", dekker, "right", "2027-03-30 12:00")
	assert.Equal(t, []int{0, 0, 2}, spent("eve"), "they do not lengthen the window")
}

func TestDecisionsAndPointsRescore(t *testing.T) {
	c := newClass(t, mutex)
	c.handIn("ada", dekker, "right", tooLate)
	c.handIn("ada", filter, "wrong", dayLate)
	assert.Equal(t, "1.8", c.score("ada"))
	extend := func(e gradebook.Extension) string {
		e.Student, e.Assignment = "ada", "mutex"
		c.Write(func(tx *gradebook.Tx) error { return tx.Extend(t.Context(), e) })
		return c.score("ada")
	}
	override := func(target string, score *float64) string {
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Override(t.Context(), gradebook.Override{Student: "ada", Target: target, Score: score})
		})
		return c.score("ada")
	}
	assert.Equal(t, "11", extend(gradebook.Extension{Days: 13}))
	assert.Equal(t, "12", extend(gradebook.Extension{Due: c.Time(tooLate)}))
	assert.Equal(t, "1.8", extend(gradebook.Extension{}))
	assert.Equal(t, "7", override(filter, new(7.0)))
	assert.Equal(t, "0", override("mutex", new(0.0)))
	assert.Equal(t, "7", override("mutex", nil))
	assert.Equal(t, "1.8", override(filter, nil))
	c.Edit(mutex + "points = 100\n")
	assert.Equal(t, "9", c.score("ada"))
	assert.Empty(t, c.first("ada").Work[1].Tasks)
}

func TestOnlyAFetchAfterTheWindowGivesAZero(t *testing.T) {
	c := newClass(t, mutex)
	for name, tc := range map[string]struct {
		fetch          gradebook.Fetch
		reached, score string
		status         scoring.Status
	}{
		"in the window":           {gradebook.Fetch{}, twoLate, "-", scoring.Missing},
		"after it":                {gradebook.Fetch{}, tooLate, "0", scoring.Missing},
		"unreachable":             {gradebook.Fetch{Problem: "gone"}, twoLate, "-", scoring.Error},
		"unreachable only since":  {gradebook.Fetch{Problem: "gone"}, tooLate, "0", scoring.Missing},
		"work that awaits a time": {gradebook.Fetch{Problem: "when?", Untimed: true}, tooLate, "-", scoring.Waiting},
	} {
		tc.fetch.Student = name
		c.fetched(t, tc.fetch, tc.reached)
		a := c.first(name)
		assert.Equal(t, tc.score, english.Points(a.Score), name)
		assert.Equal(t, tc.status, a.Status, name)
		assert.Equal(t, tc.score == "0", a.Final(), name)
	}
	c.Edit("[[assignment]]\nid = 'mutex'\ndue = '2027-03-26'\n")
	assert.Equal(t, "-", c.score("after it"), "nobody has looked for the exercises that were added")
}

func TestUngradedWorkIsBlankUntilItCannotMatter(t *testing.T) {
	c := newClass(t, mutex)
	c.fetched(t, gradebook.Fetch{Student: "ada"}, tooLate)
	c.Submit("ada", dekker, "broken", "2027-03-20")
	c.handIn("ada", dekker, "wrong", "2027-03-21")
	a := c.first("ada")
	assert.Nil(t, a.Score)
	assert.Equal(t, 2.0, a.SoFar)
	assert.Equal(t, []string{"mutex/dekker is not graded yet"}, a.Doubts)

	c.Write(func(tx *gradebook.Tx) error { return tx.Fault(t.Context(), c.Task(dekker, "broken", 0), "disk full") })
	a = c.first("ada")
	assert.Nil(t, a.Score)
	assert.Equal(t, scoring.Error, a.Status)
	assert.Equal(t, []string{"mutex/dekker ended in an error: disk full"}, a.Doubts)

	c.handIn("ada", dekker, "right", onTime)
	assert.Equal(t, "10", c.score("ada"))
	assert.True(t, c.first("ada").Final())
}

func TestGradingGoesNewestFirstAndStopsEarly(t *testing.T) {
	c := newClass(t, queues)
	for day, text := range []string{"first", "second", "third"} {
		c.Submit("ada", lockfree, text, fmt.Sprint("2027-03-1", day))
	}
	next := func() gradebook.Task { return c.first("ada").Work[0].Tasks[0] }
	bench := func(text string, failing exercise.Check) {
		task := next()
		require.Equal(t, c.Task(lockfree, text, gradebook.Timed), task)
		c.Write(func(tx *gradebook.Tx) error {
			return tx.File(t.Context(), task, coursetest.Checks(c.Exercise(lockfree), gradebook.Timed, failing))
		})
	}
	require.Equal(t, c.Task(lockfree, "third", gradebook.Checked), next())
	c.Grade(lockfree, "third", "")
	assert.Equal(t, "10", c.score("ada"))
	assert.Contains(t, c.first("ada").Doubts, "queues/lockfree is provisional until its benchmark has run")

	bench("third", exercise.Bench)
	require.Equal(t, c.Task(lockfree, "second", gradebook.Checked), next())
	c.Grade(lockfree, "second", "")
	bench("second", "")
	e := c.first("ada").Work[0]
	assert.Empty(t, e.Tasks)
	assert.Equal(t, scoring.Needless, e.Submissions[0].Status)
	assert.Equal(t, "10", c.score("ada"))
	assert.True(t, c.first("ada").Final())
}
