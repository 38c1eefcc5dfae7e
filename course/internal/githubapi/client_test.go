package githubapi

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

func sha(n int) string { return fmt.Sprintf("%040x", n) }

func connect(t *testing.T, s *githubtest.Server, o Options) *Client {
	o.API, o.Org, o.Clock = s.URL, githubtest.Org, s.Clock
	c, err := New(o)
	require.NoError(t, err)
	return c
}

var byToken = Options{Token: githubtest.Token}

func asApp() Options { return Options{AppID: githubtest.AppID, AppKey: githubtest.AppKey()} }

// start gives a server with one repository, "r".
func start(t *testing.T, o Options) (*githubtest.Server, *Client, Repo) {
	s := githubtest.New(t)
	c := connect(t, s, o)
	repo, err := c.Repo(t.Context(), s.AddRepo("r"), "r")
	require.NoError(t, err)
	return s, c, repo
}

// everyOtherWrite lets a fault strike the first try of each write.
func everyOtherWrite(s *githubtest.Server, fault githubtest.Fault) {
	var struck atomic.Value
	s.Set(func(s *githubtest.Settings) {
		s.Fault = func(r *http.Request) githubtest.Fault {
			if call := r.Method + r.URL.Path; r.Method == http.MethodGet || struck.Swap(call) == call {
				return githubtest.None
			}
			return fault
		}
	})
}

func TestEachWriteTakesEffectOnceWhateverTheFault(t *testing.T) {
	for name, fault := range githubtest.Faults {
		t.Run(name, func(t *testing.T) {
			s, ctx := githubtest.New(t), t.Context()
			everyOtherWrite(s, fault)
			c, app := connect(t, s, byToken), connect(t, s, asApp())
			repo, err := c.CreateRepo(ctx, "r", "")
			require.NoError(t, err)
			for _, text := range []string{"first", "second"} {
				_, err = c.SetComment(ctx, repo, text)
				require.NoError(t, err)
			}
			require.NoError(t, c.SetStatus(ctx, repo, sha(1), Success, "10/10", ""))
			require.NoError(t, app.SetCheckRun(ctx, repo, sha(1), CheckRun{Key: "a", State: Pending}))
			require.NoError(t, app.SetCheckRun(ctx, repo, sha(1), CheckRun{Key: "b", State: Failure, Annotations: []Annotation{{Path: "a.go"}}}))

			got := s.Repo("r")
			assert.True(t, got.Private)
			assert.Len(t, got.Statuses, 1)
			assert.Len(t, got.Issues, 1)
			require.Len(t, got.Comments, 1)
			assert.Equal(t, marker+"\nsecond", got.Comments[0].Body)
			assert.Equal(t, 1, got.Comments[0].Edits)
			require.Len(t, got.Runs, 1)
			assert.Len(t, got.Runs[0].Output.Annotations, 1)
		})
	}
}

func TestRetriesAreBounded(t *testing.T) {
	for _, fault := range []githubtest.Fault{githubtest.Fail, githubtest.SilentLimit, githubtest.TooMany} {
		s, c, repo := start(t, byToken)
		s.Set(func(s *githubtest.Settings) { s.Fault = func(*http.Request) githubtest.Fault { return fault } })
		_, err := c.Invitations(t.Context(), repo)
		require.ErrorContains(t, err, "try again later")
		reads, _ := s.Requests()
		assert.Equal(t, 1+tries, reads)
		if fault == githubtest.Fail {
			require.NotErrorIs(t, err, ErrUnavailable, "one call's failure is no outage")
			for range 2 {
				_, err = c.Invitations(t.Context(), repo)
			}
		}
		require.ErrorIs(t, err, ErrUnavailable)
	}
}

func TestAWriteGivesUpOnALimitAfterADay(t *testing.T) {
	s, c, _ := start(t, byToken)
	s.Set(func(s *githubtest.Settings) {
		s.Fault = func(*http.Request) githubtest.Fault { return githubtest.Spammed }
	})
	began := s.Clock.Now()
	_, err := c.CreateRepo(t.Context(), "new", "")
	require.ErrorIs(t, err, ErrUnavailable)
	assert.WithinRange(t, s.Clock.Now(), began.Add(patience), began.Add(patience+2*time.Hour))
}

func TestALimitOnMakingThingsLetsReadsGoOn(t *testing.T) {
	p := &pacer{clock: new(githubtest.Clock), perHour: githubWritesPerHour}
	p.hold(time.Minute, true)
	read, _ := p.take(false)
	write, _ := p.take(true)
	assert.Equal(t, []time.Duration{0, time.Minute}, []time.Duration{read, write})
}

func TestAPlainRefusalIsNotRetried(t *testing.T) {
	s, c, repo := start(t, byToken)
	assert.ErrorContains(t, c.SetCheckRun(t.Context(), repo, sha(1), CheckRun{Key: "a", State: Success}), "403 to POST /repos/mpp/r/check-runs")
	_, writes := s.Requests()
	assert.Equal(t, 1, writes)

	s.Change("r", func(r *githubtest.Repo) { r.Lost = sha(1) })
	assert.ErrorIs(t, c.SetStatus(t.Context(), repo, sha(1), Success, "", ""), ErrNoCommit, "not every 422 is a limit")

	_, err := connect(t, s, Options{Token: "stale"}).Self(t.Context())
	assert.ErrorIs(t, err, ErrCredentials)
	_, err = connect(t, s, Options{AppID: 1, AppKey: githubtest.AppKey()}).RepoNamed(t.Context(), "r")
	assert.ErrorContains(t, err, "the key is not one of App 1")
}

func TestWaitsAreByTheServersClock(t *testing.T) {
	const date = "Mon, 01 Mar 2027 12:00:00 GMT"
	now, _ := http.ParseTime(date)
	for want, header := range map[time.Duration][]string{
		7 * time.Second:  {"Retry-After", "7", "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", fmt.Sprint(now.Unix() + 999)},
		time.Minute:      {"Retry-After", "Mon, 01 Mar 2027 12:01:00 GMT"},
		31 * time.Second: {"X-RateLimit-Remaining", "0", "X-RateLimit-Reset", fmt.Sprint(now.Unix() + 30)},
		0:                {"X-RateLimit-Remaining", "1", "X-RateLimit-Reset", fmt.Sprint(now.Unix() + 30)},
	} {
		h := http.Header{"Date": {date}}
		for i := 0; i < len(header); i += 2 {
			h.Set(header[i], header[i+1])
		}
		delay, _ := new(wire).delay(h)
		assert.Equal(t, want, delay)
	}
}

func TestWritesKeepThePace(t *testing.T) {
	clock := new(githubtest.Clock)
	clock.Set(time.Unix(1e9, 0))
	var waits []string
	p := &pacer{clock: clock, perHour: githubWritesPerHour, waiting: func(_ time.Duration, why string) { waits = append(waits, why) }}
	var at []time.Time
	for range 501 {
		require.NoError(t, p.wait(t.Context(), true))
		at = append(at, clock.Now())
	}
	assert.Equal(t, at[0], at[burst-1], "one push's writes do not wait")
	assert.Equal(t, 80*time.Second, at[180].Sub(at[100]))
	assert.Equal(t, window, at[500].Sub(at[0]))
	assert.Equal(t, []string{"this hour's writes are used up"}, waits)
}

func TestAWriteFollowsARename(t *testing.T) {
	for _, code := range []int{http.StatusMovedPermanently, http.StatusTemporaryRedirect} {
		s, c, repo := start(t, byToken)
		s.Set(func(s *githubtest.Settings) { s.Moved = code })
		s.Change("r", func(r *githubtest.Repo) { r.Rename("new") })
		_, err := c.SetComment(t.Context(), repo, "hello")
		require.NoError(t, err)
		assert.Len(t, s.Repo("new").Comments, 1)
	}
}

func TestARepositoryIsNotMistakenForItsNamesake(t *testing.T) {
	s, c, repo := start(t, byToken)
	s.DeleteRepo("r")
	s.AddRepo("r")
	_, err := c.Repo(t.Context(), repo.ID, "r")
	assert.ErrorIs(t, err, ErrNotFound)
}

func TestTheTokenStaysWithTheAPI(t *testing.T) {
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the other host was called") }))
	defer other.Close()
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/user" {
			http.Redirect(w, r, other.URL, http.StatusTemporaryRedirect)
			return
		}
		http.Error(w, fmt.Sprintf(`{"message": "no good: %s"}`, r.Header.Get("Authorization")), http.StatusBadRequest)
	}))
	defer api.Close()
	c, err := New(Options{API: api.URL, Org: "o", Token: githubtest.Token})
	require.NoError(t, err)
	_, err = c.Self(t.Context())
	assert.ErrorContains(t, err, "refused to follow a redirect")
	_, err = c.RepoNamed(t.Context(), "r")
	assert.ErrorContains(t, err, "no good: Bearer [token]")
}

func TestGitOrigin(t *testing.T) {
	for api, want := range map[string]string{
		"https://api.example.com": "https://example.com/", "https://git.example.edu/api/v3/": "https://git.example.edu/",
	} {
		c, err := New(Options{API: api, Token: "t"})
		require.NoError(t, err)
		assert.Equal(t, want, c.GitOrigin())
	}
}

func TestAnAppRenewsItsToken(t *testing.T) {
	s, c, _ := start(t, asApp())
	first, err := c.GitToken(t.Context())
	require.NoError(t, err)
	s.ExpireAppTokens()
	_, err = c.RepoNamed(t.Context(), "r")
	require.NoError(t, err)
	second, err := c.GitToken(t.Context())
	require.NoError(t, err)
	assert.NotEqual(t, first, second)
}

func TestPushesAreOfEveryKindAndPage(t *testing.T) {
	s, c, repo := start(t, byToken)
	s.Set(func(s *githubtest.Settings) { s.PageSize = 2 })
	var want []string
	for i, kind := range []string{"branch_creation", "push", "force_push", "pr_merge", "merge_queue_merge"} {
		s.Clock.Set(s.Clock.Now().Add(time.Hour))
		s.Moves("r", kind, "refs/heads/main", sha(i), sha(i+1))
		s.Moves("r", kind, "refs/heads/other", sha(i), sha(99))
		want = append([]string{sha(i + 1)}, want...)
	}
	s.Moves("r", "branch_deletion", "refs/heads/main", sha(5), sha(0))
	commits := func(since time.Time) (commits []string) {
		pushes, err := c.Pushes(t.Context(), repo, since)
		require.NoError(t, err)
		for _, p := range pushes {
			commits = append(commits, p.After)
		}
		return commits
	}
	assert.Equal(t, want, commits(time.Time{}))
	assert.Equal(t, want[:3], commits(s.Clock.Now().Add(-time.Minute)))
}

func TestALoginCannotSteerARequest(t *testing.T) {
	_, c, _ := start(t, byToken)
	for _, login := range []string{"", "../user", "prof?x", "prof/"} {
		_, err := c.UserNamed(t.Context(), login)
		assert.ErrorIs(t, err, ErrNotFound, login)
	}
}

func TestForgeriesDoNotPassForOurs(t *testing.T) {
	s, c, repo := start(t, byToken)
	s.Set(func(s *githubtest.Settings) { s.PageSize = 1 })
	s.AddUsers("ada")
	for _, who := range []*Client{connect(t, s, Options{Token: s.TokenOf("ada")}), c, c} {
		_, err := who.SetComment(t.Context(), repo, "10/10")
		require.NoError(t, err)
		require.NoError(t, who.SetStatus(t.Context(), repo, sha(1), Success, "10/10", ""))
	}
	app, run := connect(t, s, asApp()), CheckRun{Key: "a", State: Success}
	require.NoError(t, app.SetCheckRun(t.Context(), repo, sha(1), run))
	s.Change("r", func(r *githubtest.Repo) { r.ForgeCheckRun(sha(2)) })
	require.NoError(t, app.SetCheckRun(t.Context(), repo, sha(2), run))

	got := s.Repo("r")
	assert.Len(t, got.Comments, 2)
	assert.Len(t, got.Statuses, 2)
	assert.Len(t, got.Runs, 3)
}

func TestAScoreThatReturnsIsPostedAgain(t *testing.T) {
	s, c, repo := start(t, byToken)
	app := connect(t, s, asApp())
	for _, score := range []string{"4", "4", "6", "4"} {
		require.NoError(t, c.SetStatus(t.Context(), repo, sha(1), Failure, score, ""))
		require.NoError(t, app.SetCheckRun(t.Context(), repo, sha(1), CheckRun{Key: score, State: Failure, Annotations: []Annotation{{Path: "a.go"}}}))
	}
	got := s.Repo("r")
	assert.Len(t, got.Statuses, 3)
	require.Len(t, got.Runs, 3)
	assert.Len(t, got.Runs[2].Output.Annotations, 1)
}

func TestLongTextIsCutToFit(t *testing.T) {
	s, c, repo := start(t, byToken)
	long := strings.Repeat("é🙂", 40000)
	_, err := c.SetComment(t.Context(), repo, long)
	require.NoError(t, err)
	require.NoError(t, c.SetStatus(t.Context(), repo, sha(1), Neutral, long, ""))
	run := CheckRun{Key: "a", State: Errored, Title: long, Summary: long, Text: long, Annotations: make([]Annotation, 60)}
	run.Annotations[0] = Annotation{Path: "a.go", Title: long, Message: long}
	require.NoError(t, connect(t, s, asApp()).SetCheckRun(t.Context(), repo, sha(1), run))
	assert.NotContains(t, s.Repo("r").Runs[0].Output.Summary, "\uFFFD")
}
