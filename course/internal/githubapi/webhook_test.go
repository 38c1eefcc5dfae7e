package githubapi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

func event(ref, after, pushedAt string) string {
	return fmt.Sprintf(`{"ref": %q, "after": %q, "repository": {"id": 7, "default_branch": "trunk", "pushed_at": %s}}`, ref, after, pushedAt)
}

func TestWebhook(t *testing.T) {
	const secret = "It's a Secret to Everybody"
	push := event("refs/heads/trunk", sha(1), "1800000000")
	signed := func(body string, header ...string) *http.Request {
		r := githubtest.Delivery("/", secret, "guid", body)
		for i := 0; i < len(header); i += 2 {
			r.Header.Set(header[i], header[i+1])
		}
		return r
	}
	large := strings.Repeat(" ", maxDelivery) + push
	chunked := signed(large)
	chunked.ContentLength = -1
	for name, tc := range map[string]struct {
		request *http.Request
		code    int
	}{
		"a push":           {signed(push), 202},
		"a form":           {signed("payload="+url.QueryEscape(push), "Content-Type", "application/x-www-form-urlencoded"), 202},
		"a date in words":  {signed(event("refs/heads/trunk", sha(1), `"2027-01-15T08:00:00Z"`)), 202},
		"a large push":     {signed(large[len(push):]), 202},
		"another branch":   {signed(event("refs/heads/main", sha(1), "null")), 200},
		"a tag":            {signed(event("refs/tags/trunk", sha(1), "null")), 200},
		"a deletion":       {signed(event("refs/heads/trunk", sha(0), "null")), 200},
		"no commit":        {signed(event("refs/heads/trunk", "--all", "null")), 400},
		"another secret":   {githubtest.Delivery("/", "guess", "guid", push), 401},
		"no signature":     {signed(push, "X-Hub-Signature-256", ""), 401},
		"SHA-1":            {signed("Hello, World!", "X-Hub-Signature-256", "sha1=01dc10d0c83e72ed246219cdd91669667fe2ca59"), 401},
		"too large":        {signed(large), 413},
		"too large, later": {chunked, 413},
		"GitHub's example": {signed("Hello, World!", "X-GitHub-Event", "ping",
			"X-Hub-Signature-256", "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17"), 200},
	} {
		t.Run(name, func(t *testing.T) {
			var kept []Delivery
			handler, err := Webhook(secret, func(_ context.Context, d Delivery) (bool, error) {
				kept = append(kept, d)
				return true, nil
			})
			require.NoError(t, err)
			answer := httptest.NewRecorder()
			handler.ServeHTTP(answer, tc.request)
			require.Equal(t, tc.code, answer.Code)
			if tc.code != http.StatusAccepted {
				assert.Empty(t, kept)
				return
			}
			require.Len(t, kept, 1)
			assert.Equal(t, int64(7), kept[0].Repo)
			assert.WithinDuration(t, time.Unix(1800000000, 0), kept[0].Push.At, 0)
		})
	}
}

func TestLargeForgeriesShareOneBufferAndHoldUpNoPush(t *testing.T) {
	handler, err := Webhook("s", func(context.Context, Delivery) (bool, error) { return true, nil })
	require.NoError(t, err)
	deliver := func(r *http.Request) int {
		answer := httptest.NewRecorder()
		handler.ServeHTTP(answer, r)
		return answer.Code
	}
	junk := strings.Repeat(" ", 24<<20)
	stalled, resume := io.Pipe()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var strangers sync.WaitGroup
	for range 20 {
		r := githubtest.Delivery("/", "guess", "guid", "")
		r.Body, r.ContentLength = io.NopCloser(io.MultiReader(stalled, strings.NewReader(junk))), int64(len(junk))
		strangers.Go(func() { assert.Contains(t, []int{http.StatusUnauthorized, http.StatusServiceUnavailable}, deliver(r)) })
	}
	_, err = resume.Write([]byte(" ")) // one of them is being read
	require.NoError(t, err)
	assert.Equal(t, http.StatusAccepted, deliver(githubtest.Delivery("/", "s", "guid", event("refs/heads/trunk", sha(1), "null"))))
	resume.Close()
	strangers.Wait()
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(3*maxDelivery))
}

func TestAPushThatIsNotStoredIsNotAcknowledged(t *testing.T) {
	handler, err := Webhook("s", func(context.Context, Delivery) (bool, error) { return false, errors.New("disk full") })
	require.NoError(t, err)
	answer := httptest.NewRecorder()
	handler.ServeHTTP(answer, githubtest.Delivery("/", "s", "guid", event("refs/heads/trunk", sha(1), "null")))
	assert.Equal(t, http.StatusServiceUnavailable, answer.Code)
}

func TestAnEmptySecretIsRefused(t *testing.T) {
	_, err := Webhook(" ", nil)
	assert.ErrorContains(t, err, "secret is empty")
}

func FuzzParsePush(f *testing.F) {
	f.Add("application/json", event("refs/heads/trunk", sha(1), "1"))
	f.Add("application/x-www-form-urlencoded", "payload=%7B%7D")
	f.Fuzz(func(t *testing.T, contentType, body string) {
		if d, counts, _ := parsePush(contentType, []byte(body)); counts {
			assert.Regexp(t, isCommit, d.Push.After)
		}
	})
}
