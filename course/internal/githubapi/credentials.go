package githubapi

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/golang-jwt/jwt/v4"
	"github.com/google/go-github/v60/github"
)

// renewEarly leaves a token time enough for the longest fetch.
const renewEarly = 10 * time.Minute

// token gives the user's, or one of the App's installation that has some time left.
func (c *Client) token(ctx context.Context) (string, error) {
	if !c.IsApp() {
		return c.Token, nil
	}
	if issued := c.issued.Load(); issued.GetExpiresAt().Sub(c.Clock.Now()) > renewEarly {
		return issued.GetToken(), nil
	}
	found, err := c.findInstallation(ctx)
	if err != nil {
		return "", err
	}
	// Without options it would send "null", which GitHub's description does not allow.
	issued, _, err := c.asApp().Apps.CreateInstallationToken(ctx, found.GetID(), &github.InstallationTokenOptions{})
	if code := status(err); code != 0 {
		return "", fmt.Errorf("%w: App %d got no token (status %d); is it suspended?", ErrCredentials, c.AppID, code)
	} else if err != nil {
		return "", err
	}
	c.issued.Store(issued)
	return issued.GetToken(), nil
}

func (c *Client) findInstallation(ctx context.Context) (*github.Installation, error) {
	found, _, err := c.asApp().Apps.FindOrganizationInstallation(ctx, c.Org)
	switch status(err) {
	case http.StatusNotFound:
		return nil, fmt.Errorf("%w: App %d is not installed in %s; install it from the App's settings", ErrCredentials, c.AppID, c.Org)
	case http.StatusUnauthorized:
		return nil, fmt.Errorf("%w: the key is not one of App %d, or this machine's clock is wrong", ErrCredentials, c.AppID)
	}
	return found, err
}

// asApp makes a client for the calls that an App signs with its key.
func (c *Client) asApp() *github.Client {
	return c.through(func(r *http.Request) (*http.Response, error) { return c.wire.send(r, c.signature) })
}

// signature allows for a clock that is a minute ahead of GitHub's, which takes none for over ten minutes.
func (c *Client) signature(context.Context) (string, error) {
	now := c.Clock.Now()
	return jwt.NewWithClaims(jwt.SigningMethodRS256, jwt.RegisteredClaims{
		Issuer: strconv.FormatInt(c.AppID, 10), IssuedAt: jwt.NewNumericDate(now.Add(-time.Minute)), ExpiresAt: jwt.NewNumericDate(now.Add(9 * time.Minute)),
	}).SignedString(c.key)
}

// signed sends a request with the token.
func (c *Client) signed(r *http.Request) (*http.Response, error) {
	response, err := c.wire.send(r, c.token)
	if err != nil || response.StatusCode != http.StatusUnauthorized {
		return response, err
	}
	if !c.IsApp() {
		return nil, fmt.Errorf("%w: the token is wrong or has expired; make a new one and set GITHUB_TOKEN", ErrCredentials)
	}
	c.issued.Store(nil)
	return nil, setback{cause: errors.New("the App's token has run out")}
}
