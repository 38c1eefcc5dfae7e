package staff_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
)

const file = `[[assignment]]
id = "mutex"
exercises = ["mutex/dekker"]
due = "2027-03-26"
[[assignment.manual]]
name = "proof"
points = 5
deductions = [{ reason = "no base case", points = 2 }, { reason = "circular", points = 4 }]
`

// looking gives a member of staff who has just loaded a page.
func looking(c *coursetest.Class, name string) staff.Member {
	m := staff.Member{Course: c.Course, Book: c.Book, Name: name}
	c.View(func(l *gradebook.Ledger) { m.Seen = new(l.Revision()) })
	return m
}

func proof(score float64) staff.Marking {
	return staff.Marking{Student: "ada", Assignment: "mutex", Item: "proof", Score: &score}
}

func TestNobodyReplacesWhatTheyHaveNotSeen(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, file)
		for _, act := range []func(m staff.Member, n int) error{
			func(m staff.Member, n int) error { _, err := m.Mark(t.Context(), proof(float64(n))); return err },
			func(m staff.Member, n int) error {
				return m.Override(t.Context(), "ada", "mutex", new(float64(n)), "oral")
			},
			func(m staff.Member, n int) error {
				return m.Extend(t.Context(), "ada", "mutex", time.Time{}, 1+n, "ill")
			},
			func(m staff.Member, _ int) error { return m.Excuse(t.Context(), "ada", "mutex", true, "ill") },
			func(m staff.Member, _ int) error { return m.Release(t.Context(), "mutex", true) },
		} {
			m := looking(c, "grace")
			var all sync.WaitGroup
			var recorded atomic.Int32
			for n := range 4 {
				all.Go(func() {
					var refusal *staff.Refusal
					if err := act(m, n); err == nil {
						recorded.Add(1)
					} else if assert.ErrorAs(t, err, &refusal) {
						assert.True(t, refusal.Conflict, refusal.Reason)
					}
				})
			}
			all.Wait()
			assert.EqualValues(t, 1, recorded.Load())
			require.NoError(t, act(looking(c, "alan"), 5))
		}
	})
}

func TestMarksAreRecordedAllOrNone(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), file)
	item := func() string { return english.Points(c.Term("ada").Assignments[0].Items[0].Score) }
	tooMuch := proof(6)
	tooMuch.Student, tooMuch.Where = "ben", "row 3"
	_, err := looking(c, "grace").Mark(t.Context(), proof(4), tooMuch)
	require.EqualError(t, err, `row 3: "proof" is worth 5 at most, not 6`)
	assert.Nil(t, c.Term("ada").Assignments[0].Items[0].Mark)

	for who, want := range []int{1, 0} {
		changed, err := looking(c, []string{"grace", "alan"}[who]).Mark(t.Context(), proof(4))
		require.NoError(t, err)
		assert.Equal(t, want, changed)
	}
	assert.Equal(t, "grace", c.Term("ada").Assignments[0].Items[0].Mark.Who)

	deduct := func(reasons ...string) error {
		_, err := looking(c, "grace").Mark(t.Context(), staff.Marking{Student: "ada", Assignment: "mutex", Item: "Proof", Deductions: reasons})
		return err
	}
	require.NoError(t, deduct("No base case"))
	assert.Equal(t, "3", item())
	require.NoError(t, deduct("circular", "no base case"))
	assert.Equal(t, "0", item())
	assert.ErrorContains(t, deduct("ugly"), `lists "no base case", "circular"`)
}

func TestACommentIsOnTheStudentsOwnWork(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), file)
	c.Submit("ada", "mutex/dekker", "mine", "2027-03-01")
	m := looking(c, "grace")
	comment := gradebook.Comment{Student: "ada", Assignment: "mutex", Exercise: "mutex/dekker", File: "a.go", Line: 1, Text: "Why?"}
	comment.Source = coursetest.Source("another's").Hash()
	require.ErrorContains(t, m.Comment(t.Context(), comment), "no line of this student's work")
	comment.Source = coursetest.Source("mine").Hash()
	require.NoError(t, m.Comment(t.Context(), comment))
	comments := c.Term("ada").Assignments[0].Comments
	require.Len(t, comments, 1)
	require.NoError(t, m.Comment(t.Context(), gradebook.Comment{Student: "ada", Assignment: "mutex", Withdraws: comments[0].ID}))
	assert.Empty(t, c.Term("ada").Assignments[0].Comments)
}

func FuzzParseScore(f *testing.F) {
	for _, text := range []string{"7.5", "7,5", " 3 ", "1,250", "-0", "NaN", "Inf", "0x10", "1e400", ""} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if score, err := staff.ParseScore(text); err == nil {
			assert.GreaterOrEqual(t, score, 0.0)
			assert.Regexp(t, `^\s*\+?\d*[.,]?\d*\s*$`, strings.TrimSpace(text))
		}
	})
}
