package githubapi

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"

	"github.com/google/go-github/v60/github"
)

// Account is a user. Only its ID lasts: a login can be changed, and then taken by somebody else.
type Account struct {
	ID    int64  `json:"id"`
	Login string `json:"login"`
}

func accountOf(u *github.User) Account { return Account{u.GetID(), u.GetLogin()} }

// isLogin keeps a roster's text from steering a request elsewhere.
var isLogin = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

// UserNamed finds the person who has a login now.
func (c *Client) UserNamed(ctx context.Context, login string) (Account, error) {
	if !isLogin.MatchString(login) {
		return Account{}, ErrNotFound
	}
	user, err := get(ctx, c, func() (*github.User, *github.Response, error) { return c.api().Users.Get(ctx, login) })
	if user.GetType() == "Organization" {
		return Account{}, ErrNotFound
	}
	return accountOf(user), err
}

// Current gives the present login of an account.
func (c *Client) Current(ctx context.Context, known Account) (Account, error) {
	account, err := c.UserNamed(ctx, known.Login)
	if err == nil && account.ID == known.ID || err != nil && !errors.Is(err, ErrNotFound) {
		return account, err
	}
	user, err := get(ctx, c, func() (*github.User, *github.Response, error) { return c.api().Users.GetByID(ctx, known.ID) })
	return accountOf(user), err
}

// Self is the owner of the token.
func (c *Client) Self(ctx context.Context) (Account, error) {
	c.mu.Lock()
	self := c.self
	c.mu.Unlock()
	if self.ID != 0 {
		return self, nil
	}
	user, err := get(ctx, c, func() (*github.User, *github.Response, error) { return c.api().Users.Get(ctx, "") })
	c.mu.Lock()
	defer c.mu.Unlock()
	c.self = accountOf(user)
	return c.self, err
}

// Invitation is an offer of access that has not been accepted.
type Invitation struct {
	ID      int64   `json:"id"`
	Invitee Account `json:"invitee"`
	Expired bool    `json:"expired"`
}

// Invitations lists those of a repository. Gitea gives access without any.
func (c *Client) Invitations(ctx context.Context, repo Repo) ([]Invitation, error) {
	invitations, err := allAt[Invitation](ctx, c, repo.path()+"/invitations?")
	return invitations, unlessGone(err)
}

// Withdraw deletes an invitation.
func (c *Client) Withdraw(ctx context.Context, repo Repo, invitation Invitation) error {
	return unlessGone(c.retryIn(ctx, repo, func(r Repo) error {
		_, err := c.api().Repositories.DeleteInvitation(ctx, r.Owner, r.Name, invitation.ID)
		return err
	}))
}

// Admit lets a user push, at once or by an invitation.
func (c *Client) Admit(ctx context.Context, repo Repo, user Account) (invited bool, err error) {
	err = c.retryIn(ctx, repo, func(r Repo) error {
		// GitHub and Gitea have different words for write access, and both give it by default.
		_, response, err := c.api().Repositories.AddCollaborator(ctx, r.Owner, r.Name, user.Login, &github.RepositoryAddCollaboratorOptions{})
		invited = err == nil && response.StatusCode == http.StatusCreated
		return err
	})
	return invited, err
}

// Expel takes away what Admit gave.
func (c *Client) Expel(ctx context.Context, repo Repo, user Account) error {
	return c.retryIn(ctx, repo, func(r Repo) error {
		_, err := c.api().Repositories.RemoveCollaborator(ctx, r.Owner, r.Name, user.Login)
		return err
	})
}

// CanRead reports whether a user has access in any way, such as by the organisation's base permission.
func (c *Client) CanRead(ctx context.Context, repo Repo, user Account) (bool, error) {
	return get(ctx, c, func() (bool, *github.Response, error) {
		return c.api().Repositories.IsCollaborator(ctx, repo.Owner, repo.Name, user.Login)
	})
}

func unlessGone(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

// created makes sure that a write was answered as one.
func created(response *github.Response, err error) error {
	if err == nil && response.StatusCode != http.StatusCreated {
		return fmt.Errorf("GitHub answered %d to POST %s, and not that it had written anything", response.StatusCode, response.Request.URL.Path)
	}
	return err
}
