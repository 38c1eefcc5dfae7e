package dashboard

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

const peterson, dekker = "mutex/peterson", "mutex/dekker"

// labs has the warm-up as lab1, and two locks as lab2.
func labs(t *testing.T) *school {
	s := newSchool(t, 2, roster.Student{ID: "1", Name: "Al"}, roster.Student{ID: "2", Name: "Bo"}, roster.Student{ID: "3", Name: "Cy"})
	first, second := &s.course.Assignments[0], &s.course.Assignments[1]
	first.ID, second.ID, second.Exercises = "lab1", "lab2", second.Exercises[:2]
	return s
}

func (s *school) override(tx *gradebook.Tx, student, target string, score *float64, why string) {
	decision := gradebook.Decision{Who: "grace", Why: why, At: due}
	require.NoError(s.t, tx.Override(s.t.Context(), gradebook.Override{Student: student, Target: target, Score: score, Decision: decision}))
}

// fetch looks for an assignment once work no longer counts.
func (s *school) fetch(tx *gradebook.Tx, student, assignment string, exercises ...string) {
	at := due.AddDate(0, 1, 0)
	require.NoError(s.t, tx.Fetched(s.t.Context(), gradebook.Fetch{Student: student, Assignment: assignment, Exercises: exercises, Tried: at, Reached: at}))
}

func TestAFindingLeadsToItsStudentsUnderAnAssignmentOfTheCoursesOwn(t *testing.T) {
	s := labs(t)
	s.write(func(tx *gradebook.Tx) { s.grade(tx, "2", counter, 0, "data race") })
	for _, page := range []string{"./exercises", "./exercises?assignment=lab1"} {
		found := s.get(link(t, s.get(page), "data race"))
		assert.Equal(t, []string{"Bo 2 2 2"}, rows(found))
		assert.Contains(t, words(found), "lab1 warmup/ counter Bo", "a short name could be that of two exercises")
	}
}

func TestAnOverrideOfAWholeAssignmentIsMarked(t *testing.T) {
	s := labs(t)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", peterson, 0, "deadlock")
		s.fetch(tx, "1", "lab2", peterson, dekker)
		s.override(tx, "1", "lab2", new(17.0), "oral exam")
	})
	page := s.get("./?assignment=lab2")
	assert.Equal(t, "Al 1 17 2 –", rows(page)[0])
	assert.Equal(t, 3, strings.Count(tableRow.FindString(page), `class="cell overridden"`), "the total and both exercises")
	assert.Contains(t, words(page), "2 overridden 4 missing")
	assert.Regexp(t, `"cell overridden"[^>]*>17<`, s.get("./"))

	s.write(func(tx *gradebook.Tx) { s.override(tx, "1", "lab2", nil, "wrong student") })
	assert.NotContains(t, tableRow.FindString(s.get("./")), "overridden")
}

func TestASettledErrorClears(t *testing.T) {
	fault := func(s *school, tx *gradebook.Tx) {
		require.NoError(t, tx.Fault(t.Context(), s.submit(tx, "1", counter, 0), "the disk is full"))
	}
	unfetched := func(_ *school, tx *gradebook.Tx) {
		require.NoError(t, tx.Fetched(t.Context(), gradebook.Fetch{Student: "1", Assignment: "lab1", Problem: "the disk is full"}))
	}
	for cause, fail := range map[string]func(*school, *gradebook.Tx){"grading": fault, "fetching": unfetched} {
		for remedy, settle := range map[string]func(*school, *gradebook.Tx){
			"an override of the exercise":   func(s *school, tx *gradebook.Tx) { s.override(tx, "1", counter, new(5.0), "by hand") },
			"an override of the assignment": func(s *school, tx *gradebook.Tx) { s.override(tx, "1", "lab1", new(5.0), "by hand") },
			"full marks on time":            func(s *school, tx *gradebook.Tx) { s.grade(tx, "1", counter, -1, "") },
		} {
			t.Run(cause+"/"+remedy, func(t *testing.T) {
				s := labs(t)
				s.write(func(tx *gradebook.Tx) { fail(s, tx) })
				require.Contains(t, words(s.get("./queue")), "the disk is full")
				require.Contains(t, words(s.get("./")), "1 in error")
				s.write(func(tx *gradebook.Tx) { settle(s, tx) })
				assert.NotContains(t, words(s.get("./queue")), "the disk is full")
				assert.NotContains(t, words(s.get("./")), "in error")
			})
		}
	}
}

func TestUnscoredWorkStaysOutOfTheMean(t *testing.T) {
	s := labs(t)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", counter, 0, "")
		s.grade(tx, "2", counter, 0, "")
	})
	assert.Contains(t, words(s.get("./")), "with a score 2 mean, out of 10 10 ", "nobody has a score in lab2")

	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", peterson, 0, "")
		s.grade(tx, "1", dekker, 1, "")
		s.grade(tx, "2", peterson, 0, "")
		s.submit(tx, "2", dekker, 0)
	})
	assert.Contains(t, words(s.get("./?assignment=lab2")), "with a score 1 mean, out of 20 19 ", "half of Bo's work waits")
	page := s.get("./")
	assert.Contains(t, words(page), "with a score 2 mean, out of 100 98.33 ", "Al has 29 of 30, and Bo 10 of 10")
	assert.Contains(t, words(page), "each counts by their percentage")
	assert.Equal(t, "Bo 2 20 100% 10 10 …", rows(page)[1])

	s.write(func(tx *gradebook.Tx) { s.override(tx, "2", dekker, new(0.0), "copied") })
	assert.Contains(t, words(s.get("./")), "with a score 2 mean, out of 30 24.5 ")
}

func TestWorkThatCameTooLateLooksDifferentFromNone(t *testing.T) {
	s := labs(t)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", counter, 4, "")
		s.submit(tx, "3", counter, 4)
		s.fetch(tx, "1", "lab1", counter)
		s.fetch(tx, "2", "lab1", counter)
	})
	page := s.get("./?assignment=lab1")
	assert.Equal(t, []string{"Al 1 0 too late", "Bo 2 0 0", "Cy 3 too late"}, rows(page))
	assert.Contains(t, words(page), "2 too late 1 missing")
	assert.Contains(t, words(s.get("./student?id=1")), "lab1 too late")
	assert.Contains(t, words(s.get("./student?id=2")), "lab1 missing")
}

func TestAStudentsPageHasAllThatShowHas(t *testing.T) {
	s := labs(t)
	s.course.SlipDays, s.course.Assignments[0].Grace = 1, 15*time.Minute
	s.course.Assignments[1].Release = time.Now().AddDate(1, 0, 0)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", counter, 0, "data race")
		s.grade(tx, "1", counter, 3, "")
		s.fetch(tx, "1", "lab1", counter)
		require.NoError(t, tx.Finalise(t.Context(), gradebook.Final{Student: "1", Assignment: "lab1", Score: 2, OutOf: 10, At: due}))
		s.override(tx, "1", counter, new(1.0), "a misunderstanding")
		s.override(tx, "1", counter, nil, "cleared up")
		for _, e := range []gradebook.Extension{{Assignment: "lab1", Days: 2}, {Assignment: "lab1"}, {Assignment: "lab2", Days: 5}} {
			e.Student, e.Decision = "1", gradebook.Decision{Who: "alan", Why: "a note from the dean", At: due}
			require.NoError(t, tx.Extend(t.Context(), e))
		}
	})
	f, err := (&dashboard{Options: s.options()}).fileOn(t.Context(), "1")
	require.NoError(t, err)
	var shown strings.Builder
	f.Write(&shown)
	page := words(s.get("./student?id=1"))
	sentences := 0
	for line := range strings.Lines(shown.String()) {
		// Headings are not indented, and the rows of a table have gaps.
		sentence := strings.TrimSpace(strings.Replace(line, "*", "", 1))
		if line[0] == ' ' && !strings.Contains(sentence, "  ") && !strings.Contains(sentence, " of 10, ") {
			assert.Contains(t, page, sentence)
			sentences++
		}
	}
	assert.GreaterOrEqual(t, sentences, 16)
	assert.Contains(t, page, f.Term.Assignments[0].Change())
	counted := f.Term.Assignments[0].Work[0].Counted
	for _, part := range []string{"Extension withdrawn", "withdrawn, by grace", "lab1 pass final", "pushed", counted.Source[:7], "data race schedules, consistency"} {
		assert.Contains(t, page, part)
	}
}
