package githubapi

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/google/go-github/v60/github"
)

const (
	// maxDelivery is the most that GitHub sends.
	maxDelivery = 25 << 20
	// usualDelivery is more than a push of hundreds of commits takes.
	usualDelivery = 1 << 20
	maxReaders    = 16
	// readTimeout is how long GitHub waits for an answer.
	readTimeout = 10 * time.Second
)

var isCommit = regexp.MustCompile(`^([0-9a-f]{40}|[0-9a-f]{64})$`)

// Delivery is a signed notice of a push to a default branch. Its own id is of no use: the
// signature does not cover it, and Gitea changes it when it delivers again.
type Delivery struct {
	Repo int64
	Push Push // At is zero from Gitea
}

// Webhook gives a handler that checks deliveries and passes pushes to keep, which says whether
// they were news. The answer waits for keep, so that no push is acknowledged and then lost.
func Webhook(secret string, keep func(context.Context, Delivery) (news bool, err error)) (http.Handler, error) {
	if strings.TrimSpace(secret) == "" {
		return nil, errors.New("the webhook's secret is empty, so anybody could hand in work at any time they name")
	}
	h := webhook{secret: []byte(secret), keep: keep, usual: newLane(maxReaders), large: newLane(1)}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		code, words := h.receive(w, r)
		http.Error(w, words, code)
	}), nil
}

// A body has to be read before its signature can be checked, so strangers get bounded memory: each
// waits for a buffer, and the large ones share one, where they hold up nobody else.
type webhook struct {
	secret       []byte
	keep         func(context.Context, Delivery) (bool, error)
	usual, large chan *bytes.Buffer
}

func newLane(buffers int) chan *bytes.Buffer {
	lane := make(chan *bytes.Buffer, buffers)
	for range buffers {
		lane <- new(bytes.Buffer)
	}
	return lane
}

const tooLarge = "the body is larger than any that GitHub sends"

func (h webhook) receive(w http.ResponseWriter, r *http.Request) (code int, words string) {
	lane, size := h.usual, usualDelivery
	switch {
	case r.Method != http.MethodPost:
		return http.StatusMethodNotAllowed, "this address takes GitHub's webhooks"
	case r.ContentLength > maxDelivery:
		return http.StatusRequestEntityTooLarge, tooLarge
	case !strings.HasPrefix(r.Header.Get(github.SHA256SignatureHeader), "sha256="): // go-github would settle for SHA-1
		return http.StatusUnauthorized, "there is no signature; give the webhook a secret"
	case r.ContentLength < 0 || r.ContentLength > usualDelivery:
		lane, size = h.large, maxDelivery
	}
	select {
	case body := <-lane:
		defer func() { body.Reset(); lane <- body }()
		body.Grow(size + bytes.MinRead)
		return h.read(w, r, body)
	case <-time.After(readTimeout):
		return http.StatusServiceUnavailable, "too many deliveries are coming at once"
	}
}

func (h webhook) read(w http.ResponseWriter, r *http.Request, body *bytes.Buffer) (code int, words string) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(readTimeout)) // not every writer has one
	_, err := body.ReadFrom(http.MaxBytesReader(w, r.Body, maxDelivery))
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return http.StatusRequestEntityTooLarge, tooLarge
	}
	if err != nil || github.ValidateSignature(r.Header.Get(github.SHA256SignatureHeader), body.Bytes(), h.secret) != nil {
		return http.StatusUnauthorized, "the signature is wrong; the webhook's secret must be the server's"
	}
	if github.WebHookType(r) != "push" {
		return http.StatusOK, "ignored: not a push"
	}
	delivery, counts, err := parsePush(r.Header.Get("Content-Type"), body.Bytes())
	switch {
	case err != nil:
		return http.StatusBadRequest, "this is not a push event"
	case !counts:
		return http.StatusOK, "ignored: no new commit on the default branch"
	}
	news, err := h.keep(context.WithoutCancel(r.Context()), delivery)
	switch {
	case err != nil:
		return http.StatusServiceUnavailable, "the push could not be stored"
	case !news:
		return http.StatusOK, "ignored: known already, or not a submission to this course"
	}
	return http.StatusAccepted, "queued"
}

// parsePush reads only what we need, as Gitea's events differ from GitHub's in the rest.
func parsePush(contentType string, body []byte) (d Delivery, counts bool, err error) {
	if kind, _, _ := mime.ParseMediaType(contentType); kind == "application/x-www-form-urlencoded" {
		form, err := url.ParseQuery(string(body))
		if err != nil {
			return Delivery{}, false, err
		}
		body = []byte(form.Get("payload"))
	}
	var event struct {
		Ref, Before, After string
		Repository         struct {
			ID       int64
			Branch   string            `json:"default_branch"`
			PushedAt *github.Timestamp `json:"pushed_at"`
		}
	}
	if err := json.Unmarshal(body, &event); err != nil {
		return Delivery{}, false, err
	}
	if !isCommit.MatchString(event.After) {
		return Delivery{}, false, errors.New("no commit is named")
	}
	push := Push{Ref: event.Ref, Before: event.Before, After: event.After}
	if at := event.Repository.PushedAt; at != nil {
		push.At = at.Time
	}
	return Delivery{Repo: event.Repository.ID, Push: push}, push.Ref == "refs/heads/"+event.Repository.Branch && !push.deletes(), nil
}
