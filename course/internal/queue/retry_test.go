package queue

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/grader/report"
)

func TestEachRunTriesAnUnclearBenchmarkOnce(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		p := Scope{Students: []string{"ada", "bob"}}
		for _, s := range p.Students {
			c.Submit(s, lockfree, "unclear", monday)
		}
		for _, want := range [][]string{{"0 unclear", "3 unclear"}, {"4 unclear"}} {
			assert.Equal(t, want, drain(t, c, p))
			assert.True(t, work(c, "bob").Provisional)
		}
		assert.Empty(t, drain(t, c, Scope{Students: p.Students, SkipBench: true}))
		assert.Equal(t, []string{"5 unclear"}, drain(t, c, p))
		assert.False(t, work(c, "bob").Provisional)
		assert.Equal(t, 10.0, *work(c, "bob").Score)
		assert.Empty(t, drain(t, c, p))
	})
}

func TestAServerTriesAgainAfterARest(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	c.Submit("ada", lockfree, "a", monday)
	c.Grade(lockfree, "a", "")
	a := newAgenda(Scope{Course: c.Course, Assignments: c.Course.Assignments, Students: []string{"ada"}})
	benchesIn := func(wait time.Duration) (benches int) {
		c.View(func(l *gradebook.Ledger) { a.update(l, time.Now().Add(wait)) })
		_, benches = a.left()
		return benches
	}
	require.Equal(t, 1, benchesIn(0))
	c.Bench(lockfree, "a", gradebook.Timed, report.Check{Status: report.Inconclusive})
	assert.Zero(t, benchesIn(0))
	assert.Equal(t, 1, benchesIn(rest))
}

func TestARegradeLeavesAFinalScoreFinal(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	p := Scope{Students: []string{"ada"}}
	c.Submit("ada", lockfree, "unclear", monday)
	c.Bench(lockfree, "unclear", gradebook.Timed, report.Check{Status: report.Inconclusive})
	c.Bench(lockfree, "unclear", gradebook.Timed+2, report.Check{Status: report.Inconclusive})
	c.Edit("effort = 2\n" + course)
	regrade(t, c, p)
	assert.False(t, work(c, "ada").Provisional)
	assert.Empty(t, drain(t, c, p))
}

// regrade is one that lowers nobody.
func regrade(t *testing.T, c *coursetest.Class, p Scope) (seen []string) {
	var err error
	p.Proposed, err = regrading.Propose(t.Context(), c.Book, c.Course, c.Course.Assignments, "me")
	require.NoError(t, err)
	seen = drain(t, c, p)
	c.View(func(l *gradebook.Ledger) { p.Proposed = regrading.Protect(c.Course, l, p.Proposed, p.Students) })
	require.NoError(t, regrading.Adopt(t.Context(), c.Book, p.Proposed))
	return seen
}
