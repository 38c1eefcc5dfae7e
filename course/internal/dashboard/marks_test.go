package dashboard

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
)

var alsWork = workAddress("1", "warmup")

func TestARoundMarksEverybodyWhoHandedIn(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		grace := s.staff("grace")
		assert.Contains(t, words(s.get("./")), "unmarked 6")
		assert.Equal(t, "Al 1 10 10 unmarked unmarked", rows(s.get("./"))[0])

		page := grace.open(link(t, grace.open("./marking").Body, "Mark the next of 3"))
		page = page.submit("mark", "deduction.proof", "no invariant", "comment.proof", "Why?\r\n<b>", "score.style", "1,5", "onward", "")
		assert.Regexp(t, "Bo warmup .* Before this: Al · proof 3/5 · style 1.5/2", page.words())
		page = page.submit("mark", "score.proof", "5", "score.style", "2", "onward", "")
		assert.Contains(t, page.words(), "Di warmup", "Cy has handed in nothing")
		page = page.submit("mark", "score.proof", "0", "score.style", "0", "onward", "")
		assert.Regexp(t, "nothing waits for a mark proof mean 2.67, median 3, of 5 3 marked 0 unmarked 1 missing", page.words())

		mark := s.standing("1").Items[0].Mark
		assert.Equal(t, []any{"grace", 3.0, "Why?\n<b>", manual[0].Deductions[:1]}, []any{mark.Who, *mark.Score, mark.Comment, mark.Deductions})
		assert.Equal(t, "Al 1 14.5 85.29% 10 3 1.5", rows(s.get("./"))[0])
		assert.Regexp(t, `marked by grace at .* −2 no invariant Why\? <b> 3/5`, words(s.get(studentAddress("1"))))

		s.staff("alan").open(alsWork).submit("mark").is(http.StatusOK)
		assert.Len(t, s.standing("1").Items[0].History, 1, "saving what is there changes nothing")
		grace.open(alsWork).submit("mark", "withdraw", "proof").is(http.StatusOK)
		assert.Nil(t, s.standing("1").Items[0].Mark)
		assert.NotNil(t, s.standing("1").Items[1].Mark)
	})
}

func TestAColleaguesMarkIsNeverReplacedUnseen(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		grace, alan := s.staff("grace").open(alsWork), s.staff("alan").open(alsWork)
		assert.Contains(t, alan.words(), "grace has this work open too")
		grace.submit("mark", "score.proof", "4", "comment.proof", "Hers", "score.style", "1").is(http.StatusOK)

		// A refusal for another reason must not count as having seen her mark.
		alan = alan.submit("mark", "score.proof", "6", "deduction.proof", "a gap", "comment.proof", "\r\nHis long\r\n</textarea>").is(http.StatusUnprocessableEntity)
		assert.Contains(t, alan.words(), `"proof" is worth 5 at most`)
		alan = alan.submit("mark", "score.proof", "2").is(http.StatusConflict)
		assert.Regexp(t, `grace changed the mark for "proof" .* 4 from grace .* Hers`, alan.words())
		assert.Equal(t, 4.0, *s.standing("1").Items[0].Score)

		alan.submit("mark").is(http.StatusOK)
		items := s.standing("1").Items
		assert.Equal(t, []any{"alan", 2.0, "His long\n</textarea>", 1}, []any{items[0].Mark.Who, *items[0].Score, items[0].Mark.Comment, len(items[0].Mark.Deductions)})
		assert.Equal(t, "grace", items[1].Mark.Who, "he had left that one blank")
	})
}

func TestTwoCanMarkDifferentItemsAtOnce(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	grace, alan := s.staff("grace").open("./next?assignment=warmup&item=proof"), s.staff("alan").open("./next?assignment=warmup&item=style")
	assert.Contains(t, alan.words(), "Al warmup")
	assert.NotContains(t, alan.words(), "open too")
	assert.Contains(t, s.staff("edsger").open("./next?assignment=warmup").words(), "Bo warmup", "Al's work is taken")

	assert.Contains(t, grace.submit("mark", "score.proof", "4", "onward", "").words(), "Di warmup", "and now so is Bo's")
	alan.submit("mark", "score.style", "1").is(http.StatusOK)
	assert.Equal(t, 5.0, s.standing("1").ByHand)
}

func TestARoundKeepsToItsSectionAndComesBackToWhatWasSkipped(t *testing.T) {
	grace := seminar(t, coursetest.SQLite(t)).staff("grace")
	page := grace.open(link(t, grace.open("./marking?section=A").Body, "Mark the next of 2"))
	assert.Contains(t, grace.open(link(t, page.Body, "j →")).words(), "Cy warmup")
	page = grace.open(link(t, page.Body, "Next unmarked"))
	assert.Contains(t, page.words(), "Di warmup")
	assert.Contains(t, grace.open(link(t, page.Body, "Next unmarked")).words(), "Al warmup")
}

func TestAMarkThatCannotBeMeantIsRefused(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	page := s.staff("grace").open(alsWork)
	for reason, typed := range map[string][]string{
		`give "proof" a score`:    {"comment.proof", "Only words"},
		`"four" is no score`:      {"score.proof", "four", "score.style", "1"},
		`no deduction "invented"`: {"deduction.proof", "invented"},
	} {
		assert.Contains(t, page.submit("mark", typed...).is(http.StatusUnprocessableEntity).words(), reason)
	}
	changed := *s.course
	s.course, changed.Assignments[0].Manual = &changed, nil
	refused := page.submit("mark", "score.proof", "4", "comment.proof", "Long thought").is(http.StatusUnprocessableEntity)
	assert.Regexp(t, "has no manual items.* You had written: Long thought", refused.words())
	changed.Assignments[0].Manual = manual
	assert.Zero(t, s.standing("1").ByHand)
}

func TestWorkThatComesLaterIsNotTakenAsMarked(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		grace := s.staff("grace")
		page := grace.open(alsWork)
		s.write(func(tx *gradebook.Tx) { s.answer(tx, "1", "ANSWERS.md", -1, "First\nKept\n") })
		page = page.submit("mark", "score.proof", "4", "score.style", "2").is(http.StatusUnprocessableEntity)
		assert.Contains(t, page.words(), "while you were reading")
		page.submit("mark").is(http.StatusOK)

		s.write(func(tx *gradebook.Tx) {
			s.answer(tx, "1", "ANSWERS.md", 1, "Second\nKept\n")
			s.answer(tx, "1", "ANSWERS.md", 2, "Third\nKept\n")
			s.answer(tx, "1", "ANSWERS.md", 9, "Fourth\nKept\n")
		})
		assert.Contains(t, words(s.get("./marking")), "0 marked 1 with work after the mark 2 unmarked")
		page = grace.open("./next?assignment=warmup")
		assert.Regexp(t, `ANSWERS.md 2026-03-30 \S+ UTC 2 days late changed after the mark .* too late .* Changes since 2026-03-27 \S+ UTC d First 1 Third 2 Kept`, page.words())

		page.submit("mark", "confirmed.proof", "on").is(http.StatusOK)
		items := s.standing("1").Items
		require.Equal(t, []bool{false, true}, []bool{items[0].Outdated, items[1].Outdated})
	})
}
