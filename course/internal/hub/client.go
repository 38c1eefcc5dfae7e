// Package hub talks to GitHub's REST API, and to as much of it as Gitea has. It knows nothing of
// courses. Every call is paced and retried, and a write that is repeated takes effect once.
package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/bradleyfalzon/ghinstallation/v2"
	"github.com/google/go-github/v60/github"
	newer "github.com/google/go-github/v88/github" // the one that ghinstallation uses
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
	app  *ghinstallation.AppsTransport // nil with a token

	mu           sync.Mutex
	self         Account
	installation *ghinstallation.Transport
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
	c := &Client{Options: o, base: base}
	c.pace = &pacer{clock: o.Clock, perHour: cmp.Or(o.WritesPerHour, githubWritesPerHour), waiting: o.Waiting}
	c.wire = &wire{origin: origin(base), pace: c.pace}
	switch {
	case c.IsApp():
		if c.app, err = ghinstallation.NewAppsTransport(c.wire, o.AppID, o.AppKey); err != nil {
			return nil, fmt.Errorf("github.app_key is not the .pem file that GitHub made for the App: %w", err)
		}
		c.app.BaseURL = base.String()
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

func (c *Client) token(ctx context.Context) (string, error) {
	if !c.IsApp() {
		return c.Token, nil
	}
	c.mu.Lock()
	transport := c.installation
	c.mu.Unlock()
	if transport == nil {
		found, err := c.findInstallation(ctx)
		if err != nil {
			return "", err
		}
		transport = ghinstallation.NewFromAppsTransport(c.app, found.GetID())
		// Without options it would send "null", which GitHub's description does not allow.
		transport.InstallationTokenOptions = &newer.InstallationTokenOptions{}
		c.mu.Lock()
		c.installation = transport
		c.mu.Unlock()
	}
	token, err := transport.Token(ctx)
	if refusal, ok := errors.AsType[*ghinstallation.HTTPError](err); ok && refusal.Response != nil {
		return "", fmt.Errorf("%w: App %d got no token (%s); is it suspended?", ErrCredentials, c.AppID, refusal.Response.Status)
	}
	return token, err
}

func (c *Client) findInstallation(ctx context.Context) (*github.Installation, error) {
	found, _, err := c.through(c.app).Apps.FindOrganizationInstallation(ctx, c.Org)
	switch status(err) {
	case http.StatusNotFound:
		return nil, fmt.Errorf("%w: App %d is not installed in %s; install it from the App's settings", ErrCredentials, c.AppID, c.Org)
	case http.StatusUnauthorized:
		return nil, fmt.Errorf("%w: the key is not one of App %d, or this machine's clock is wrong", ErrCredentials, c.AppID)
	}
	return found, err
}

// api makes a go-github client for one request. One that was kept would remember a limit, and
// refuse calls by a clock of its own.
func (c *Client) api() *github.Client { return c.through(signed{c}) }

func (c *Client) through(transport http.RoundTripper) *github.Client {
	api := github.NewClient(&http.Client{Transport: transport, CheckRedirect: keepMethod})
	api.BaseURL, api.UserAgent = c.base, "lockstep"
	return api
}

// raw makes a call that go-github lacks, or whose answer from Gitea it cannot decode.
func (c *Client) raw(ctx context.Context, method, path string, body, reply any) (*github.Response, error) {
	api := c.api()
	request, err := api.NewRequest(method, path, body)
	if err != nil {
		return nil, err
	}
	return api.Do(ctx, request, reply)
}

// signed adds the token. The wire beneath it carries nothing to another host.
type signed struct{ *Client }

func (s signed) RoundTrip(r *http.Request) (*http.Response, error) {
	token, err := s.token(r.Context())
	if err != nil {
		return nil, err
	}
	r = r.Clone(r.Context())
	r.Header.Set("Authorization", "Bearer "+token)
	response, err := s.wire.RoundTrip(r)
	if err != nil || response.StatusCode != http.StatusUnauthorized {
		return response, err
	}
	if !s.IsApp() {
		return nil, fmt.Errorf("%w: the token is wrong or has expired; make a new one and set GITHUB_TOKEN", ErrCredentials)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.installation = nil
	return nil, setback{cause: errors.New("the App's token has run out")}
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
