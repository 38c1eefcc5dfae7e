// Package githubapi talks to GitHub's REST API, and to as much of it as Gitea has. It knows nothing of
// courses. Every call is paced and retried, and a write that is repeated takes effect once.
package githubapi

import (
	"cmp"
	"context"
	"crypto/rsa"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v4"
	"github.com/google/go-github/v60/github"
)

// Options say where GitHub is and who we are there.
type Options struct {
	API           string
	Org           string
	Token         string
	AppID         int64 // with AppKey, takes the place of Token
	AppKey        []byte
	WritesPerHour int                                   // 0 is GitHub's own limit
	Clock         Clock                                 // nil is the real one
	Waiting       func(delay time.Duration, why string) // hears of each long wait; optional
}

// Client is safe for concurrent use.
type Client struct {
	Options
	base *url.URL
	wire *wire
	pace *pacer
	key  *rsa.PrivateKey // nil with a token

	issued atomic.Pointer[github.InstallationToken]
	polled answers

	mu   sync.Mutex
	self Account
}

// New checks the options. It sends nothing.
func New(o Options) (*Client, error) {
	base, err := url.Parse(strings.TrimSuffix(o.API, "/") + "/")
	if err != nil || base.Host == "" || base.User != nil || base.Scheme != "https" && base.Scheme != "http" {
		return nil, errors.New("github.api must be an address like https://github.example.edu/api/v3/, with no password in it")
	}
	if o.Clock == nil {
		o.Clock = realClock{}
	}
	if o.Waiting == nil {
		o.Waiting = func(time.Duration, string) {}
	}
	c := &Client{Options: o, base: base, polled: answers{byURL: map[string]answer{}}}
	c.pace = &pacer{clock: o.Clock, perHour: cmp.Or(o.WritesPerHour, githubWritesPerHour), waiting: o.Waiting}
	c.wire = &wire{origin: origin(base), pace: c.pace}
	switch {
	case c.IsApp():
		if c.key, err = jwt.ParseRSAPrivateKeyFromPEM(o.AppKey); err != nil {
			return nil, fmt.Errorf("github.app_key is not the .pem file that GitHub made for the App: %w", err)
		}
	case o.Token == "":
		return nil, errors.New("there is no GitHub token; set GITHUB_TOKEN, or name an App in course.toml (see docs/github.md)")
	case strings.ContainsFunc(o.Token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return nil, errors.New("the GitHub token has a space or another character that no token has; copy it again")
	}
	return c, nil
}

// IsApp reports whether the client acts as a GitHub App.
func (c *Client) IsApp() bool { return c.AppID != 0 }

// GitOrigin is the only address to which git may show the token.
func (c *Client) GitOrigin() string {
	return c.base.Scheme + "://" + strings.TrimPrefix(strings.ToLower(c.base.Host), "api.") + "/"
}

// GitToken gives a token for git. An App's runs out, so ask before each use.
func (c *Client) GitToken(ctx context.Context) (token string, err error) {
	err = c.retry(ctx, func() (err error) {
		token, err = c.token(ctx)
		return err
	})
	return token, err
}

// api makes a go-github client for one request. One that was kept would remember a limit, and
// refuse calls by a clock of its own.
func (c *Client) api() *github.Client { return c.through(c.signed) }

type transport func(*http.Request) (*http.Response, error)

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) { return t(r) }

func (c *Client) through(t transport) *github.Client {
	api := github.NewClient(&http.Client{Transport: t, CheckRedirect: keepMethod})
	api.BaseURL, api.UserAgent = c.base, "lockstep"
	return api
}

// raw makes a call that go-github lacks, or whose answer from Gitea it cannot decode.
func raw(ctx context.Context, api *github.Client, method, path string, body, reply any) (*github.Response, error) {
	request, err := api.NewRequest(method, path, body)
	if err != nil {
		return nil, err
	}
	return api.Do(ctx, request, reply)
}

// keepMethod stops a redirect that would turn a write into a read, which succeeds and writes nothing.
func keepMethod(next *http.Request, via []*http.Request) error {
	switch {
	case next.Method != via[0].Method:
		return errMoved
	case len(via) > 5:
		return errors.New("too many redirects")
	}
	return nil
}
