package dashboard

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/course/internal/roster"
)

func (s *school) placeTeams() {
	_, err := groups.Class{Course: s.course, Students: s.students, Book: s.book, Now: due.AddDate(0, 0, -9)}.Follow(s.t.Context())
	require.NoError(s.t, err)
}

// withTeam has Al and Bo as a team with work in its own repository, and Cy alone.
func withTeam(t *testing.T, database string) *school {
	s := schoolAt(t, database, 1, []roster.Student{{ID: "1", Name: "Al", Team: "Reds"}, {ID: "2", Name: "Bo", Team: "reds"}, {ID: "3", Name: "Cy"}}...)
	s.course.Assignments[0].Manual, s.course.Assignments[0].Teams = manual[:1], true
	s.placeTeams()
	s.write(func(tx *gradebook.Tx) {
		for _, id := range []string{gradebook.TeamID("Reds"), "3"} {
			require.NoError(t, tx.File(t.Context(), s.submitText(tx, id, counter, 0, counterSource), s.checks(counter, "deadlock")))
			s.answer(tx, id, "ANSWERS.md", 0, "Our proof")
		}
	})
	return s
}

func TestATeamIsMarkedOnce(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, database string) {
		s := withTeam(t, database)
		grace := s.staff("grace")
		assert.Equal(t, "Al Bo", firstWords(s.get("./?q=reds")))
		page := grace.open(link(t, s.get("./marking"), "Mark the next of 2"))
		assert.Regexp(t, "Al warmup 1 team Reds , with Bo .* Our proof", page.words())
		assert.Contains(t, grace.open(link(t, page.Body, "Next unmarked")).words(), "Cy warmup", "skipping a team skips all of it")

		bos := s.staff("alan").open(workAddress("2", "warmup"))
		page.submit("comment", "line", "1", "text", "Whose?").submit("mark", "score.proof", "4").submit("extend", "days", "1", "why", "ill").is(http.StatusOK)
		bos.submit("extend", "days", "2", "why", "away").is(http.StatusConflict)
		bos = bos.submit("mark", "score.proof", "1").is(http.StatusConflict)
		assert.Regexp(t, "Our proof Whose.* on time until 2026-03-29", bos.words())
		bos.submit("override", "score", "9", "why", "oral").is(http.StatusOK)
		assert.Regexp(t, `^\[Al 1 Reds 6 2 4 Bo 2 .eds 13 9 4 Cy 3 2 2 unmarked]$`, fmt.Sprint(rows(s.get("./?assignment=warmup"))))
		s.get(link(t, s.get(link(t, bos.Body, "deadlock")), "download"))
	})
}

func TestATeamsUnreadWorkOpensFromEachMember(t *testing.T) {
	s := withTeam(t, coursetest.SQLite(t))
	s.unread(gradebook.Unread{Kind: gradebook.Misplaced, Student: gradebook.TeamID("Reds")}, readable)
	assert.Equal(t, 1, strings.Count(s.get("./unread"), "mine.zip"))
	grace := s.staff("grace")
	als, bos := grace.open(link(t, s.get(alsWork), "mine.zip")), grace.open(link(t, s.get(workAddress("2", "warmup")), "mine.zip"))
	bos.submit("assign", "why", "theirs").is(http.StatusOK)
	als.submit("dismiss", "why", "nothing").is(http.StatusConflict)
	assert.Len(t, s.standing("1").Work[0].Submissions, 2)
}

func TestTheTermsTotalGoesByWeightsAndDrops(t *testing.T) {
	s := labs(t)
	s.course.Assignments[0].Weight, s.course.Assignments[1].Weight = new(3.0), new(1.0)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", counter, 0, "")
		s.override(tx, "1", "lab2", new(4.0), "oral")
	})
	assert.Equal(t, "Al 1 14 80% 10 – –", rows(s.get("./"))[0])

	changed := *s.course
	s.course, changed.DropLowest, changed.Assignments[1].Droppable = &changed, 1, true
	assert.Equal(t, "Al 1 14 100% 10 – –", rows(s.get("./"))[0])
	assert.Contains(t, s.get("./?assignment=lab2"), "dropped from the term")
	assert.Contains(t, words(s.get(studentAddress("1"))), "Term: 100%")
}
