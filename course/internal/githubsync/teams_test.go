package githubsync

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/course/internal/staff"
)

// inTeams makes the warm-up a team's, and publishes. It gives the repository of the first team.
func (w *world) inTeams(teams ...string) (key, name string) {
	const due = `due = "2020-03-28 23:59"` + "\n"
	w.class.Edit(strings.Replace(courseFile, due, due+"teams = true\n[[assignment.manual]]\nname = 'proof'\npoints = 5\n", 1))
	w.Course = w.class.Course
	for i := range w.Students {
		w.Students[i].Team = teams[i]
	}
	_, err := w.groups().Follow(w.t.Context())
	require.NoError(w.t, err)
	w.publish()
	all, err := w.Teams(w.t.Context(), w.ids())
	require.NoError(w.t, err)
	o, err := w.publisher().PublishTeam(w.t.Context(), all[0], w.files)
	require.NoError(w.t, err)
	require.Empty(w.t, o.Problems)
	return all[0].key(), o.Repo
}

func (w *world) groups() groups.Class {
	return groups.Class{Course: w.Course, Students: w.Students, Book: w.Book, Now: w.github.Clock.Now()}
}

func (w *world) cloneOfTeam(name, student string) clone {
	w.github.Change(name, (*githubtest.Repo).Accept)
	return cloneOf(w.t, w.github.CloneURL(name, student))
}

func (w *world) postEverywhere() {
	keys, err := w.Repositories(w.t.Context(), w.ids())
	require.NoError(w.t, err)
	_, err = w.PostAll(w.t.Context(), keys, func(_ string, _ *Post, err error) { require.NoError(w.t, err) })
	require.NoError(w.t, err)
}

func TestATeamsRepositoryIsToldNothingPersonal(t *testing.T) {
	w := newWorld(t, "ada", "bob", "cy")
	key, name := w.inTeams("Red", "Red", "")
	w.at(day / 2)
	own := w.clone("ada").push(peterson+"/lock.go", "package peterson\n")
	commit := w.cloneOfTeam(name, "bob").push(counterFile, solution("ours"))
	for _, key := range []string{key, "ada", "bob"} {
		w.collect(key)
	}
	w.grade("ada")
	pat := staff.Member{Course: w.Course, Book: w.Book, Name: "pat"}
	require.NoError(t, pat.Override(t.Context(), "ada", counter, new(3.25), "did little"))
	w.mark(pat, "bob", 4.5, "A fine proof.")
	w.postEverywhere()

	said := func(repo string) string { return w.github.Repo(repo).Comments[0].Body }
	assert.Contains(t, said(name), commit[:12])
	assert.Contains(t, said(name), "| 9/10 |")
	for _, personal := range []string{"3.25", "Slip days left", "slip days used", "set by the staff", "mutex", "4.5", "fine proof"} {
		assert.NotContains(t, said(name), personal)
	}
	assert.Contains(t, said("hw-ada"), "3.25")
	assert.NotContains(t, said("hw-ada"), "fine proof")
	assert.Len(t, w.said("ada", own), 1)
	assert.Empty(t, w.github.Repo("hw-bob").Statuses)
	assert.InDelta(t, 14.5, w.class.Term("bob").Assignments[0].SoFar, 0, "with his slip day")

	require.NoError(t, pat.Release(t.Context(), "warmup", true))
	w.postEverywhere()
	assert.Contains(t, said(name), "fine proof")
}

func TestATeamsRepositoryKeepsItsMembersUntilACorrection(t *testing.T) {
	w := newWorld(t, "ada", "bob", "cy")
	key, name := w.inTeams("Red", "Red", "")
	w.cloneOfTeam(name, "ada").push(counterFile, solution("ours"), peterson+"/lock.go", "package peterson\n")
	reads := func() (logins []string) {
		w.github.Change(name, (*githubtest.Repo).Accept)
		repo, err := w.repo(t.Context(), key)
		require.NoError(t, err)
		for _, id := range w.ids() {
			account, err := w.pinned(t.Context(), id)
			require.NoError(t, err)
			if in, err := w.Hub.CanRead(t.Context(), repo, account); assert.NoError(t, err) && in {
				logins = append(logins, id)
			}
		}
		return logins
	}
	w.inTeams("Red", "", "Red")
	assert.Equal(t, []string{"ada", "bob"}, reads(), "the push has not been fetched, and is theirs all the same")

	w.collect(key)
	for _, member := range []string{"ada", "bob"} {
		term := w.class.Term(member)
		assert.Len(t, term.Assignments[0].Work[0].Submissions, 1)
		assert.Empty(t, term.Assignments[1].Work[0].Submissions, "that assignment is done alone")
		assert.Len(t, term.Assignments[1].Holding(), 1)
	}
	_, err := w.groups().Correct(t.Context(), w.Course.Assignments, nil, &gradebook.Decision{Who: "pat", At: time.Now()})
	require.NoError(t, err)
	w.inTeams("Red", "", "Red")
	assert.Equal(t, []string{"ada", "cy"}, reads())
}

func TestATeamsPushIsAnsweredAsItComes(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, database string) {
		w := newWorldAt(t, database, "ada", "bob")
		_, name := w.inTeams("Red", "Red")
		s := w.service()
		w.hook(s)
		w.run(s, time.Hour)
		commit := w.cloneOfTeam(name, "bob").push(counterFile, solution("ours"))
		await := func(words string) {
			eventually(t, words, func() bool {
				return slices.ContainsFunc(w.github.Repo(name).Statuses, func(s *githubtest.Status) bool {
					return s.Commit == commit && strings.Contains(s.Description, words)
				})
			})
		}
		await(received)
		w.grade("ada")
		await("warmup: 10/10")
	})
}
