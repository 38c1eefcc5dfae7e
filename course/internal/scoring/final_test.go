package scoring_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

const (
	bakery  = "mutex/bakery"
	twoLabs = `slip_days = 1
late = { percent_per_day = 20, max_days = 3 }
[[assignment]]
id = "lab1"
exercises = ["mutex/dekker"]
due = "2027-03-01"
[[assignment]]
id = "lab2"
exercises = ["mutex/bakery"]
due = "2027-04-01"
points = 100
counts = "last"
`
)

// finalise records ada's total of an assignment, and reports whether that was news.
func (c class) finalise(t *testing.T, id string) bool {
	var final *gradebook.Final
	c.View(func(l *gradebook.Ledger) {
		term := scoring.New(c.Course, l).Term("ada")
		final = term.Assignment(id).ToRecord(c.Course, "ada", l.Revision(), time.Now())
	})
	if final != nil {
		c.Write(func(tx *gradebook.Tx) error { return tx.Finalise(t.Context(), *final) })
	}
	return final != nil
}

func (c class) totals() string {
	term := c.Term("ada")
	return english.Points(term.Assignments[0].Score) + " " + english.Points(term.Assignments[1].Score)
}

func (c class) extend(t *testing.T, id string, days int) {
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Extend(t.Context(), gradebook.Extension{Student: "ada", Assignment: id, Days: days, Decision: gradebook.Decision{Who: "Pat", Why: "ill"}})
	})
}

func TestSlipDaysStayOnAFinalTotal(t *testing.T) {
	for final, want := range map[bool]string{false: "8 100", true: "10 80"} {
		c := newClass(t, twoLabs)
		c.handIn("ada", dekker, "right", "2027-03-02 12:00")
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Fetched(t.Context(), gradebook.Fetch{Student: "ada", Assignment: "lab1", Exercises: []string{dekker}, Reached: c.Time("2027-03-09")})
		})
		if final {
			require.True(t, c.finalise(t, "lab1"))
			require.False(t, c.finalise(t, "lab1"))
		}
		c.Submit("ada", bakery, "right too", "2027-04-02 12:00")
		assert.Equal(t, final, c.first("ada").Final(), "%v", c.first("ada").Doubts)
		c.Grade(bakery, "right too", "")
		assert.Equal(t, want, c.totals())
		assert.Empty(t, c.first("ada").Change())
	}
}

func TestOnlyStaffMoveAFinalTotal(t *testing.T) {
	start := func(t *testing.T) class {
		c := newClass(t, twoLabs)
		c.handIn("ada", dekker, "right", "2027-03-02 12:00")
		c.handIn("ada", bakery, "right too", "2027-04-02 12:00")
		c.finalise(t, "lab1")
		require.Equal(t, "8 100", c.totals())
		return c
	}
	t.Run("later work that frees a day does not", func(t *testing.T) {
		c := start(t)
		c.Submit("ada", bakery, "broken", "2027-04-02 13:00")
		c.Grade(bakery, "broken", exercise.Build)
		assert.Equal(t, "8 0", c.totals())
	})
	t.Run("a decision that frees a day does", func(t *testing.T) {
		c := start(t)
		c.extend(t, "lab2", 1)
		assert.Equal(t, "was final at 8 of 10, and is now 10 of 10, after Pat gave an extension on lab2 (ill); its slip days went from 0 to 1", c.first("ada").Change())
		c.finalise(t, "lab1")
		assert.Empty(t, c.first("ada").Change())
	})
	t.Run("and so does a corrected time", func(t *testing.T) {
		c := start(t)
		work := c.first("ada").Work[0].Counted.ID
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Redate(t.Context(), "ada", work, c.Time("2027-03-01"), gradebook.Decision{Who: "Pat", Why: "a typo"})
		})
		assert.Contains(t, c.first("ada").Change(), "is now 10 of 10, after Pat corrected the time of mutex/dekker (a typo)")
	})
	t.Run("and so do more days", func(t *testing.T) {
		c := start(t)
		c.Edit("slip_days = 2" + twoLabs[len("slip_days = 1"):])
		assert.Equal(t, "10 100", c.totals())
	})
	t.Run("and another penalty", func(t *testing.T) {
		c := start(t)
		c.Edit("slip_days = 1\nlate = { percent_per_day = 30 }\n" + twoLabs[len("slip_days = 1\nlate = { percent_per_day = 20, max_days = 3 }\n"):])
		assert.Contains(t, c.first("ada").Change(), "is now 7 of 10, after its terms in course.toml")
	})
}

func TestADayThatAFinalTotalNoLongerNeedsIsSpentOnce(t *testing.T) {
	c := newClass(t, twoLabs)
	c.handIn("ada", dekker, "right", "2027-03-02 12:00")
	c.finalise(t, "lab1")
	c.handIn("ada", bakery, "right too", "2027-04-02 12:00")
	c.extend(t, "lab1", 1)
	assert.Equal(t, "10 100", c.totals())
	c.finalise(t, "lab2")
	c.extend(t, "lab1", 0)
	assert.Equal(t, "8 100", c.totals())
	assert.Zero(t, c.Term("ada").SlipDaysLeft)
	assert.Contains(t, c.first("ada").Change(), "Pat withdrew the extension on lab1")
}

func TestAnOverrideKeepsItsShare(t *testing.T) {
	for _, target := range []string{"lab1", dekker} {
		file := "[[assignment]]\nid = 'lab1'\nexercises = ['mutex/dekker']\n"
		c := newClass(t, file)
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Override(t.Context(), gradebook.Override{Student: "ada", Target: target, Score: new(8.0), OutOf: 10})
		})
		for points, want := range map[string]string{"100": "80", "5": "4", "10": "8", "0": "0", "0.33": "0.26"} {
			c.Edit(file + "points = " + points)
			assert.Equal(t, want, c.score("ada"), "%s of %s", target, points)
		}
	}
}

// regrade judges dekker anew, with some sources' failing checks, and lowers nobody but the exposed.
func (c class) regrade(t *testing.T, failing map[string]exercise.Check, exposed ...string) {
	c.Edit("effort = 2\n" + mutex)
	proposed, err := regrading.Propose(t.Context(), c.Book, c.Course, c.Course.Assignments, "Pat")
	require.NoError(t, err)
	for text, check := range failing {
		c.Grade(dekker, text, check)
	}
	c.View(func(l *gradebook.Ledger) {
		proposed = regrading.Protect(c.Course, l, proposed, l.Students())
		regrading.Expose(c.Course, l, proposed, exposed)
	})
	require.NoError(t, regrading.Adopt(t.Context(), c.Book, proposed))
}

func TestIdenticalSourceGetsOneScore(t *testing.T) {
	c := newClass(t, mutex)
	c.handIn("ada", dekker, "right", onTime)
	c.finalise(t, "mutex")
	c.regrade(t, map[string]exercise.Check{"right": exercise.Schedules})
	c.Submit("bob", dekker, "right", onTime)
	assert.Equal(t, []string{"10", "10"}, []string{c.score("ada"), c.score("bob")})
	assert.Empty(t, c.first("ada").Change())

	c.regrade(t, nil, "ada", "bob")
	assert.Equal(t, []string{"2", "2"}, []string{c.score("ada"), c.score("bob")})
	assert.Contains(t, c.first("ada").Change(), "is now 2 of 20, after Pat ran a regrade")
}

func TestAReportKeptForOneStudentServesAllFromTheNextRegrade(t *testing.T) {
	c := newClass(t, mutex)
	c.handIn("ada", dekker, "right", onTime)
	old := c.Task(dekker, "right", gradebook.Checked)
	c.Edit("effort = 2\n" + mutex)
	require.NoError(t, regrading.Adopt(t.Context(), c.Book, []gradebook.Judging{{ // as the first release did
		Basis: regrading.Current(c.Course, c.Exercise(dekker)), Kept: map[string]map[string]string{"ada": {old.Source: old.Basis}},
	}}))
	c.Grade(dekker, "right", exercise.Schedules)
	c.Submit("bob", dekker, "right", onTime)
	require.Equal(t, []string{"10", "2"}, []string{c.score("ada"), c.score("bob")})
	c.regrade(t, nil)
	assert.Equal(t, []string{"10", "10"}, []string{c.score("ada"), c.score("bob")})
}

func TestAKeptReportNeverStandsInTheWayOfABetterOne(t *testing.T) {
	c := newClass(t, mutex)
	c.handIn("ada", dekker, "wronged", "2027-03-20")
	c.handIn("ada", dekker, "right", onTime)
	c.regrade(t, map[string]exercise.Check{"right": ""}) // the older source cannot count, and is not judged again
	c.Submit("bob", dekker, "wronged", onTime)
	require.Equal(t, []gradebook.Task{c.Task(dekker, "wronged", gradebook.Checked)}, c.first("bob").Work[0].Tasks)
	c.Grade(dekker, "wronged", "")
	assert.Equal(t, "10", c.score("bob"))
	assert.Equal(t, 10.0, c.first("ada").Work[0].Submissions[0].Earned)
}
