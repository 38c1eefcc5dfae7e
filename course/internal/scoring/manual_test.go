package scoring_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
)

const proof = "[[assignment.manual]]\nname = 'proof'\npoints = 5\n"

func (c class) mark(t *testing.T, item string, score *float64) {
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Mark(t.Context(), gradebook.Mark{Student: "ada", Assignment: "mutex", Item: item, Score: score, OutOf: 5, Who: "grace"})
	})
}

func (c class) answer(t *testing.T, text, at string) {
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Answer(t.Context(), "ada", "mutex", "ANSWERS.md", []byte(text), gradebook.Delivery{At: c.Time(at)})
	})
}

func TestWorkWaitsForItsMarks(t *testing.T) {
	t.Parallel()
	c := newClass(t, mutex+proof)
	c.handIn("ada", dekker, "right", dayLate)
	c.fetched(t, gradebook.Fetch{Student: "ada"}, tooLate)
	a := c.first("ada")
	assert.Equal(t, scoring.Unmarked, a.Status)
	assert.Nil(t, a.Score)
	assert.Equal(t, []string{`"proof" is not marked yet`}, a.Doubts)
	assert.InDelta(t, 25, a.MaxScore, 0)

	c.mark(t, "Proof", new(4.0))
	assert.Equal(t, "13", c.score("ada"), "the penalty is on the exercise alone")
	assert.True(t, c.first("ada").Final())

	c.Edit(mutex + "[[assignment.manual]]\nname = 'proof'\npoints = 10\n")
	assert.Equal(t, "17", c.score("ada"), "a mark keeps its share")

	c.mark(t, "proof", nil)
	assert.False(t, c.first("ada").Final())
}

func TestAnItemIsZeroWhereNothingWasHandedIn(t *testing.T) {
	t.Parallel()
	c := newClass(t, mutex+proof)
	assert.Nil(t, c.first("ada").Items[0].Score, "nobody has looked yet")
	c.answer(t, "too late", tooLate)
	c.fetched(t, gradebook.Fetch{Student: "ada"}, tooLate)
	a := c.first("ada")
	assert.Equal(t, scoring.Missing, a.Status)
	assert.Equal(t, "0", english.Points(a.Items[0].Score))
	assert.Equal(t, "0", c.score("ada"))
	assert.True(t, a.Final())
}

func TestAWrittenAnswerAloneIsWork(t *testing.T) {
	t.Parallel()
	c := newClass(t, mutex+proof)
	c.answer(t, "first", onTime)
	c.answer(t, "first", dayLate)
	c.fetched(t, gradebook.Fetch{Student: "ada"}, tooLate)
	assert.Equal(t, scoring.Unmarked, c.first("ada").Status)
	c.mark(t, "proof", new(3.0))
	assert.Equal(t, "3", c.score("ada"))
	assert.False(t, c.first("ada").Items[0].Outdated)

	c.answer(t, "second", twoLate)
	a := c.first("ada")
	assert.True(t, a.Items[0].Outdated)
	require.Len(t, a.Answers, 2)
	assert.False(t, a.Answers[0].Current)
	assert.True(t, a.Answers[1].Current)
	content, err := c.Book.Document(t.Context(), a.Answers[1].Document)
	require.NoError(t, err)
	assert.Equal(t, "second", string(content))
}

func TestABonusItemAddsOnlyToTheScore(t *testing.T) {
	t.Parallel()
	c := newClass(t, mutex+proof+"bonus = true\n")
	c.handIn("ada", dekker, "right", onTime)
	c.handIn("ada", filter, "right", onTime)
	c.mark(t, "proof", new(5.0))
	term := c.Term("ada")
	assert.InDelta(t, 20, term.Assignments[0].MaxScore, 0)
	assert.Equal(t, "125", english.Points(term.Total.Percent))
}

func TestAnExcusalAfterAFinalTotalIsToldOnce(t *testing.T) {
	t.Parallel()
	c := newClass(t, mutex)
	c.handIn("ada", dekker, "right", onTime)
	finalise := func() {
		var revision int64
		c.View(func(l *gradebook.Ledger) { revision = l.Revision() })
		final := c.first("ada").ToRecord(c.Course, "ada", revision, c.Time(tooLate))
		require.NotNil(t, final)
		c.Write(func(tx *gradebook.Tx) error { return tx.Finalise(t.Context(), *final) })
	}
	excuse := func(excused bool) {
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Excuse(t.Context(), gradebook.Excusal{Student: "ada", Assignment: "mutex", Excused: excused})
		})
	}
	finalise()
	excuse(true)
	assert.Contains(t, c.first("ada").Change(), "is now excused")
	finalise()
	assert.Empty(t, c.first("ada").Change())
	excuse(false)
	assert.Contains(t, c.first("ada").Change(), "was final as excused, and is now 10 of 20")
}
