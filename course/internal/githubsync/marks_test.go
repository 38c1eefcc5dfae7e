package githubsync

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/staff"
)

// withProof gives the warm-up a manual item, and a marker.
func (w *world) withProof(top string) staff.Member {
	const due = `due = "2020-03-28 23:59"` + "\n"
	app := w.Course.GitHub.AppID
	w.class.Edit(top + strings.Replace(courseFile, due, due+"[[assignment.manual]]\nname = 'proof'\npoints = 5\n"+
		"deductions = [{ reason = 'No invariant', points = 1.5 }]\n", 1))
	w.Course, w.class.Course.GitHub.AppID = w.class.Course, app
	return staff.Member{Course: w.Course, Book: w.Book, Name: "pat"}
}

func (w *world) mark(by staff.Member, student string, score float64, comment string, deductions ...string) {
	_, err := by.Mark(w.t.Context(), staff.Marking{Student: student, Assignment: "warmup", Item: "proof", Score: &score, Comment: comment, Deductions: deductions})
	require.NoError(w.t, err)
}

func (w *world) lastResult() string {
	repo := w.github.Repo("hw-ada")
	if w.Hub.IsApp() {
		run := repo.Runs[len(repo.Runs)-1]
		return run.Output.Title + "\n" + run.Output.Summary + run.Output.Text
	}
	return repo.Statuses[len(repo.Statuses)-1].Description + "\n" + repo.Comments[0].Body
}

func TestMarksArePostedOnceTheyAreReleased(t *testing.T) {
	eachWay(t, func(w *world) {
		t, pat := w.t, w.withProof("")
		commit := w.hand("ada", counter, "right")
		w.grade("ada")
		w.post()
		before := w.lastResult()
		assert.Contains(t, before, "warmup: 10/10 and 5 to be marked by hand.")

		w.mark(pat, "ada", 3.5, hostile, "No invariant")
		require.NoError(t, pat.Comment(t.Context(), gradebook.Comment{
			Student: "ada", Assignment: "warmup", Exercise: counter, Source: coursetest.Source("right").Hash(), File: "a.go", Line: 1, Text: "Name it better.",
		}))
		assert.Empty(t, w.post(), "not even a new post tells of a mark")

		require.NoError(t, pat.Release(t.Context(), "warmup", true))
		assert.Equal(t, []string{commit}, w.post())
		for _, want := range []string{"warmup: 13.5/15.", "proof: 3.5 of 5", "−1.5: No invariant", "@everybody", "a.go:1 in commit " + commit[:12], "Name it better."} {
			assert.Contains(t, w.lastResult(), want)
		}
		prose, open := outsideCode(w.lastResult())
		assert.False(t, open)
		assert.NotContains(t, prose, "@")

		w.mark(pat, "ada", 3.5, strings.Repeat("Second thoughts. ", 500))
		assert.Equal(t, []string{commit}, w.post(), "only the comment has changed")
		assert.Equal(t, 500, strings.Count(w.lastResult(), "thoughts."))

		require.NoError(t, pat.Release(t.Context(), "warmup", false))
		assert.Equal(t, []string{commit}, w.post())
		assert.Equal(t, before, w.lastResult())
	}, "ada")
}

// With one assignment to drop, the slip day goes to the one that stays, and the mark decides which.
func TestSlipDaysDoNotGiveAMarkAway(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	pat := w.withProof("drop_lowest = 1\n")
	w.at(day / 2)
	w.hand("ada", counter, "right")
	w.at(31*day + day/2)
	w.hand("ada", peterson, "right")
	w.grade("ada")
	w.override("ada", "queues", new(10.0))
	owed := func(score float64) (slipDays int, posts []Post) {
		w.mark(pat, "ada", score, "")
		posts, err := w.Owed(t.Context(), "ada")
		require.NoError(t, err)
		require.NotEmpty(t, posts)
		return w.adasWarmup().SlipDays, posts
	}
	daysIfLow, low := owed(0)
	daysIfHigh, high := owed(5)
	require.NotEqual(t, daysIfLow, daysIfHigh)
	assert.Equal(t, low, high)
}

func TestAnExcusalIsPostedWithoutItsReason(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	w.hand("ada", counter, "bug")
	w.grade("ada")
	w.post()
	require.NoError(t, w.withProof("").Excuse(t.Context(), "ada", "warmup", true, "in hospital"))
	w.post()
	assert.Contains(t, w.lastResult(), "warmup: excused.")
	assert.NotContains(t, w.lastResult(), "hospital")
}

func TestATeamsPostHoldsNothingPersonal(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.withProof("")
	w.Course.Assignments[0].Teams = true
	pat, team, commit := staff.Member{Course: w.Course, Book: w.Book, Name: "pat"}, gradebook.TeamID("red"), strings.Repeat("a", 40)
	w.class.Write(func(tx *gradebook.Tx) error {
		for _, s := range w.Students {
			require.NoError(t, tx.Place(t.Context(), gradebook.Placement{Student: s.ID, Assignment: "warmup", Kind: gradebook.ByTeam, Name: "red"}))
		}
		_, err := tx.Submit(t.Context(), team, counter, coursetest.Source("right"), gradebook.Delivery{Commit: commit, At: w.due.Add(day / 2), Clock: gradebook.Pushed})
		return err
	})
	w.grade("ada")
	key := teamKey(team, "warmup")
	require.NoError(t, w.setHome(t.Context(), key, home{w.github.AddRepo("hw-red"), "hw-red"}))
	owed := func() string {
		posts, err := w.Owed(t.Context(), key)
		require.NoError(t, err)
		require.Len(t, posts, 1)
		return posts[0].Title + posts[0].Comment()
	}
	before := owed()
	require.Equal(t, 1, w.adasWarmup().SlipDays)
	assert.Contains(t, before, "warmup: 9/10 and 5 to be marked by hand.")
	assert.NotContains(t, before, "Slip days left")

	w.mark(pat, "bob", 4, "Neat.")
	w.override("ada", counter, new(3.0))
	w.override("bob", "warmup", new(3.0))
	w.override("ada", "mutex", new(3.0))
	require.NoError(t, pat.Excuse(t.Context(), "ada", "warmup", true, "ill"))
	assert.Equal(t, before, owed())

	require.NoError(t, pat.Release(t.Context(), "warmup", true))
	assert.Regexp(t, `(?s)^warmup: 13/15\..*Neat\.`, owed())
}
