package githubapi

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const (
	requestTimeout = time.Minute
	maxAnswer      = 64 << 20
)

// wire carries every request. It keeps the pace, and turns whatever is worth another try into a
// setback, judging by status and headers: go-github's own error types miss most limits.
type wire struct {
	origin   string
	pace     *pacer
	failures atomic.Int64 // in a row
}

func origin(u *url.URL) string { return u.Scheme + "://" + strings.ToLower(u.Host) }

// send asks for the credential only when the request is about to go, since a wait may outlast it.
func (w *wire) send(r *http.Request, credential func(context.Context) (string, error)) (*http.Response, error) {
	if origin(r.URL) != w.origin {
		return nil, fmt.Errorf("refused to follow a redirect to %s, which is not github.api", origin(r.URL))
	}
	isWrite := r.Method != http.MethodGet && !strings.HasSuffix(r.URL.Path, "/access_tokens")
	if err := w.pace.wait(r.Context(), isWrite); err != nil {
		return nil, err
	}
	token, err := credential(r.Context())
	if err != nil {
		return nil, err
	}
	response, body, err := exchange(r, token)
	w.failures.Add(1) // until it proves otherwise
	if err != nil {
		return nil, setback{cause: err}
	}
	delay, told := w.delay(response.Header)
	if told {
		w.pace.hold(delay, false)
	}
	code := response.StatusCode
	spam := isWrite && (code == http.StatusForbidden || code == http.StatusUnprocessableEntity) && spamWords.Match(body)
	limited := spam || code == http.StatusTooManyRequests || code == http.StatusForbidden && (told || limitWords.Match(body))
	if limited || code >= http.StatusInternalServerError {
		return nil, setback{cause: fmt.Errorf("status %d", code), limited: limited, told: told, write: isWrite, spam: spam}
	}
	w.failures.Store(0)
	return response, nil
}

// limitWords tell a secondary limit that comes without headers from a lack of permission.
var limitWords = regexp.MustCompile(`(?i)rate.limit|abuse`)

// spamWords tell a limit on making things from a request that is wrong, which has the same status.
var spamWords = regexp.MustCompile(`(?i)"abuse"|spammed|too quickly|too many repositories|content creation`)

// exchange reads the whole answer, so that one which breaks off counts as a dropped connection.
func exchange(r *http.Request, token string) (*http.Response, []byte, error) {
	ctx, cancel := context.WithTimeout(r.Context(), requestTimeout)
	defer cancel()
	r = r.Clone(ctx)
	r.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		return nil, nil, err
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	response.Body.Close()
	// A proxy's error page may quote the request, and errors are printed.
	if response.StatusCode >= http.StatusBadRequest {
		body = bytes.ReplaceAll(body, []byte(token), []byte("[token]"))
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	return response, body, err
}

// delay is how long an answer asks us to keep quiet.
func (w *wire) delay(h http.Header) (delay time.Duration, told bool) {
	now, err := http.ParseTime(h.Get("Date")) // times in the headers are by the server's clock
	if err != nil {
		now = w.pace.clock.Now()
	}
	if seconds, err := strconv.ParseUint(h.Get("Retry-After"), 10, 31); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	if until, err := http.ParseTime(h.Get("Retry-After")); err == nil {
		return until.Sub(now), true
	}
	if reset, err := strconv.ParseInt(h.Get("X-RateLimit-Reset"), 10, 64); err == nil && h.Get("X-RateLimit-Remaining") == "0" {
		return time.Unix(reset+1, 0).Sub(now), true
	}
	return 0, false
}
