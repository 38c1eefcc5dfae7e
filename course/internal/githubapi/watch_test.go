package githubapi

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

func TestLookingCostsWhatTheClassDoesAndNotTheOrganisation(t *testing.T) {
	s := githubtest.New(t)
	s.Set(func(s *githubtest.Settings) { s.PageSize = 3 })
	c, class := connect(t, s, byToken), map[int64]string{}
	later := func() time.Time {
		s.Clock.Set(s.Clock.Now().Add(time.Hour))
		return s.Clock.Now()
	}
	push := func(name string) { s.Moves(name, "push", "refs/heads/main", sha(1), sha(2)) }
	for _, name := range []string{"ada", "bob"} {
		class[s.AddRepo(name)] = name
	}
	for i := range 60 {
		later()
		s.AddRepo(fmt.Sprint("other", i))
	}
	var w Watch
	look := func() (requestsAndSpent [2]int) {
		reads, _ := s.Requests()
		spent := s.Spent()
		require.NoError(t, c.Look(t.Context(), &w, class))
		after, _ := s.Requests()
		return [2]int{after - reads, s.Spent() - spent}
	}
	assert.Equal(t, [2]int{3, 3}, look(), "the first look asks about each")
	assert.Equal(t, [2]int{1, 0}, look(), "no news is free")

	pushed := later()
	push("ada")
	assert.Equal(t, [2]int{1, 1}, look())
	assert.WithinDuration(t, pushed, w.PushedAt[s.Repo("ada").ID], 0)

	pushed = later()
	push("bob")
	later()
	for i := range 60 {
		push(fmt.Sprint("other", i))
	}
	assert.Equal(t, [2]int{3, 3}, look(), "another course's deadline")
	assert.WithinDuration(t, pushed, w.PushedAt[s.Repo("bob").ID], 0)
	assert.Equal(t, [2]int{3, 0}, look())
}

func TestAFeedWithNoNewsIsFree(t *testing.T) {
	s, c, repo := start(t, byToken)
	s.Set(func(s *githubtest.Settings) { s.PageSize = 2 })
	for i := range 3 {
		s.Moves("r", "push", "refs/heads/main", sha(i), sha(i+1))
	}
	first, err := c.Pushes(t.Context(), repo, time.Time{})
	require.NoError(t, err)
	require.Len(t, first, 3)
	spent := s.Spent()
	again, err := c.Pushes(t.Context(), repo, time.Time{})
	require.NoError(t, err)
	assert.Equal(t, first, again)
	assert.Equal(t, spent, s.Spent())
}

func TestRememberedAnswersAreBounded(t *testing.T) {
	a, body := answers{byURL: map[string]answer{}}, make([]byte, maxRemembered/8)
	for i := range 40 {
		a.put(fmt.Sprint(i/2), answer{body: body})
	}
	assert.Len(t, a.byURL, 8)
}
