package githubsync

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
)

const secret = "hush"

func (w *world) service() *Service {
	return NewService(func() Room { return w.Room }, log.New(w.t.Output(), "", 0))
}

// hook has GitHub send its webhooks to s.
func (w *world) hook(s *Service) (url string) {
	handler, err := s.Webhook(secret)
	require.NoError(w.t, err)
	server := httptest.NewServer(handler)
	w.t.Cleanup(server.Close)
	w.github.Set(func(s *githubtest.Settings) { s.Webhook, s.Secret = server.URL, secret })
	return server.URL
}

func (w *world) run(s *Service, interval time.Duration) {
	ctx, stop := context.WithCancel(w.t.Context())
	done := make(chan struct{})
	go func() { defer close(done); s.Run(ctx, interval) }()
	w.t.Cleanup(func() { stop(); <-done })
}

func eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for limit := time.Now().Add(5 * time.Minute); !condition(); time.Sleep(20 * time.Millisecond) {
		require.True(t, time.Now().Before(limit), "waited in vain for "+what)
	}
}

func (w *world) await(student, commit, words string) {
	w.t.Helper()
	eventually(w.t, words, func() bool {
		return slices.ContainsFunc(w.said(student, commit), func(s string) bool { return strings.Contains(s, words) })
	})
}

func TestFromAWebhookToAResult(t *testing.T) { coursetest.OnBoth(t, fromAWebhookToAResult) }

func fromAWebhookToAResult(t *testing.T, database string) {
	w := newWorldAt(t, database, "ada")
	w.github.AddUsers("leaver")
	w.Course.GitHub.Staff = []string{"leaver"}
	w.publish()
	w.Course.GitHub.Staff = nil
	w.publish()
	s := w.service()
	w.hook(s)
	w.run(s, time.Hour)
	eventually(t, "the first look", func() bool { return w.adasWarmup().Fetch != nil })

	ada := w.clone("ada")
	first := ada.push(counterFile, solution("bug"))
	w.await("ada", first, "pending: "+received)
	second := ada.push(counterFile, solution("right"))
	w.await("ada", second, "pending: "+received)
	w.grade("ada")
	w.await("ada", second, "success: warmup: 10/10")
	w.await("ada", first, superseded)
	w.await("ada", ada.push("notes.txt", "hello"), unchanged)
	assert.Len(t, w.github.Repo("hw-ada").Statuses, 5)
}

func TestPollingCatchesUp(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.publish()
	w.at(-time.Hour)
	missed := w.clone("ada").push(counterFile, solution("right"))
	w.at(time.Hour)
	w.run(w.service(), 200*time.Millisecond)
	w.await("ada", missed, received)
	assert.Equal(t, []arrival{{missed, -time.Hour, gradebook.Pushed}}, w.adasArrivals())
	w.await("bob", w.clone("bob").push(counterFile, solution("right")), received)
}

func TestANewPushEndsTheWaitAfterAFailure(t *testing.T) {
	w := newWorld(t, "ada")
	w.publish()
	ada := w.clone("ada")
	stray := ada.push("c:counter.go", solution("under a name that is refused"))
	w.run(w.service(), 200*time.Millisecond)
	w.await("ada", stray, "error: Received, but it could not be read")
	w.github.Clock.Set(w.github.Clock.Now().Add(time.Second)) // less than any backoff
	ada.git("rm", "--quiet", "./c:counter.go")
	w.await("ada", ada.push(counterFile, solution("right")), received)
}

func TestASweepPassesOverWhoeverHasNoNews(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.publish()
	w.at(-day)
	w.collect("ada")
	w.collect("bob")
	w.clone("bob").push(counterFile, solution("right"))
	s := w.service()
	before, _ := w.github.Requests()
	require.NoError(t, s.sweep(t.Context()))
	after, _ := w.github.Requests()
	assert.Equal(t, 1, after-before)
	assert.Len(t, s.lines, 1)
	assert.NotNil(t, s.lines["bob"])
}

func TestAWebhookIsKeptOnceAndOutlivesTheServer(t *testing.T) {
	w := newWorld(t, "ada")
	w.github.Set(func(s *githubtest.Settings) { s.NoActivity = true })
	w.publish()
	commit := w.clone("ada").push(counterFile, solution("right"))
	url := w.hook(w.service()) // which never runs
	deliver := func(id string, repo int64) int {
		body := fmt.Sprintf(`{"ref": "refs/heads/main", "after": %q, "repository": {"id": %d, "name": "hw-ada", "default_branch": "main"}}`, commit, repo)
		response, err := http.DefaultClient.Do(githubtest.Delivery(url, secret, id, body))
		require.NoError(t, err)
		defer response.Body.Close()
		return response.StatusCode
	}
	ours := w.github.Repo("hw-ada").ID
	w.at(-2 * time.Hour)
	assert.Equal(t, http.StatusOK, deliver("a", ours+1))
	w.at(-time.Hour)
	assert.Equal(t, http.StatusAccepted, deliver("b", ours))
	w.at(time.Hour)
	assert.Equal(t, http.StatusOK, deliver("b", ours))
	assert.Equal(t, http.StatusOK, deliver("c", ours))

	w.run(w.service(), time.Hour)
	w.await("ada", commit, received)
	assert.Equal(t, []arrival{{commit, -time.Hour, gradebook.Pushed}}, w.adasArrivals())
}

func TestABurstOfPushesTakesOnePlaceInLine(t *testing.T) {
	s, now := NewService(nil, nil), time.Now()
	take := func() string {
		student, _ := s.take(now)
		if student != "" {
			s.lines[student].busy = false
		}
		return student
	}
	s.enqueue("swept", false)
	for range 100 {
		s.enqueue("ada", true)
	}
	s.enqueue("bob", true)
	assert.Equal(t, []string{"ada", "bob", "swept", ""}, []string{take(), take(), take(), take()})

	turns := 1
	for range 100 {
		if s.enqueue("ada", true); take() != "" {
			turns++
		}
	}
	assert.Equal(t, pushBurst, turns)
	now = now.Add(pushPace)
	assert.Equal(t, "ada", take(), "the rest are put off, and not lost")
}

// drain posts as the service would, until nobody's turn has come.
func (w *world) drain(p *poster) {
	for s := w.service(); ; {
		require.NoError(w.t, p.update(w.t.Context(), w.Room, nil))
		c := p.next(w.Room)
		if c == nil {
			return
		}
		s.post(w.t.Context(), w.Room, c)
	}
}

func TestUnderABacklogOnlyNewestResultsArePosted(t *testing.T) {
	w := newWorld(t, "ada", "bob", "cy")
	w.settle()
	w.Course.GitHub.WritesPerHour = 18
	w.restart()
	newest := map[string]string{}
	for _, s := range w.Students {
		w.hand(s.ID, counter, "an older bug")
		newest[s.ID] = w.hand(s.ID, counter, "bug")
	}
	var p poster
	w.drain(&p)
	assert.Zero(t, w.writes(), "receipts would cost the results their writes")
	w.grade("ada")
	w.drain(&p)
	for student, commit := range newest {
		assert.Len(t, w.results(student), 1)
		assert.Len(t, w.said(student, commit), 1)
	}

	again := w.hand("ada", counter, "right")
	w.grade("ada")
	w.drain(&p)
	assert.Empty(t, w.said("ada", again), "writes are scarce, and ada has just had a result")
	w.github.Clock.Set(w.github.Clock.Now().Add(scarcePace))
	w.drain(&p)
	assert.Len(t, w.said("ada", again), 1)
}
