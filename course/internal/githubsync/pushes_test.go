package githubsync

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

type arrival struct {
	commit string
	at     time.Duration // from the due date
	clock  gradebook.Clock
}

func (w *world) adasArrivals() (all []arrival) {
	for _, s := range w.adasWarmup().Work[0].Submissions {
		all = append(all, arrival{s.Commit, s.At.Sub(w.due), s.Clock})
	}
	return all
}

func TestEachPushCountsAtItsOwnTime(t *testing.T) {
	w := newWorld(t, "ada")
	w.github.Set(func(s *githubtest.Settings) { s.DefaultBranch, s.PageSize = "trunk", 2 })
	w.files[counterFile] = []byte(solution("a starter that is not the catalogue's, and would count"))
	w.publish()
	ada := w.clone("ada")
	w.at(-2 * time.Hour)
	first := ada.push(counterFile, solution("bug"))
	w.at(0)
	orphan := ada.push(counterFile, solution("right"))
	w.at(time.Second)
	ada.git("reset", "--hard", first)
	forced := ada.push(counterFile, solution("another bug"))
	ada.git("checkout", "-b", "main")
	ada.push(counterFile, solution("not on the default branch"))
	w.github.Change("hw-ada", func(r *githubtest.Repo) { r.Rename("renamed") })
	w.github.AddRepo("hw-ada")

	w.at(9 * day)
	want := []arrival{{first, -2 * time.Hour, gradebook.Pushed}, {orphan, 0, gradebook.Pushed}, {forced, time.Second, gradebook.Pushed}}
	for range 2 {
		w.collect("ada")
		assert.Equal(t, want, w.adasArrivals())
	}

	w.github.DeleteRepo("renamed")
	w.collect("ada")
	w.grade("ada")
	a := w.adasWarmup()
	assert.Contains(t, a.Fetch.Problem, "it is deleted")
	assert.Equal(t, new(10.0), a.Score, "the source was kept")
	assert.Equal(t, scoring.Needless, a.Work[0].Submissions[0].Status)
}

func TestALostCommitIsNamed(t *testing.T) {
	w := newWorld(t, "ada")
	w.publish()
	lost := strings.Repeat("ab", 20)
	w.github.Moves("hw-ada", "push", "refs/heads/main", lost, lost)
	w.collect("ada")
	assert.Contains(t, w.adasWarmup().Fetch.Problem, "no such commit: "+lost)

	w.clone("ada").push(counterFile, solution("right"))
	w.collect("ada")
	assert.Contains(t, w.adasWarmup().Fetch.Note, "the push of abababa was left out")
	assert.Len(t, w.adasArrivals(), 1)
}

func TestTheFeedCorrectsAWebhooksTime(t *testing.T) {
	w := newWorld(t, "ada")
	w.publish()
	ada := w.clone("ada")
	before := ada.git("rev-parse", "HEAD")
	w.at(0)
	commit := ada.push(counterFile, solution("right"))
	_, err := w.hear(t.Context(), w.github.Repo("hw-ada").ID, githubapi.Push{Before: before, After: commit, At: w.due.Add(time.Second)})
	require.NoError(t, err)
	w.collect("ada")
	assert.Equal(t, []arrival{{commit, 0, gradebook.Pushed}}, w.adasArrivals())
}

func TestAPushThatNobodyTimedIsNeverMarkedLate(t *testing.T) {
	w := newWorld(t, "ada")
	w.github.Set(func(s *githubtest.Settings) { s.NoActivity = true })
	w.publish()
	ada := w.clone("ada")
	early := ada.push(counterFile, solution("bug"))
	w.at(-day)
	w.collect("ada")

	last := ada.push(counterFile, solution("right"))
	w.files["README.md"] = []byte("a commit of ours on top must not hide it\n")
	w.at(9 * day)
	w.publish()
	for range 2 {
		w.collect("ada")
		assert.True(t, w.adasWarmup().Fetch.Untimed)
	}
	stated := w.collector()
	stated.At = w.due
	require.NoError(t, w.Collect(t.Context(), stated, "ada"))
	w.collect("ada")
	assert.Equal(t, []arrival{{early, -day, gradebook.Fetched}, {last, 0, gradebook.Stated}}, w.adasArrivals())
	assert.Empty(t, w.adasWarmup().Fetch.Problem)
}

func TestAStudentWithoutARepositoryIsNoZero(t *testing.T) {
	w := newWorld(t, "ada")
	w.at(9 * day)
	w.collect("ada")
	assert.Equal(t, scoring.Error, w.adasWarmup().Status)
	w.publish()
	w.collect("ada")
	assert.Equal(t, new(0.0), w.adasWarmup().Score)
}
