package githubapi

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/google/go-github/v60/github"
)

// Repo is a repository as it was when it was looked up. Only its ID lasts.
type Repo struct {
	ID          int64
	Owner, Name string
	Private     bool
	Branch      string // the default one
	CloneURL    string
	PushedAt    time.Time // zero on Gitea
}

func repoOf(r *github.Repository) Repo {
	return Repo{
		ID: r.GetID(), Owner: r.GetOwner().GetLogin(), Name: r.GetName(), Private: r.GetPrivate(),
		Branch: r.GetDefaultBranch(), CloneURL: r.GetCloneURL(), PushedAt: r.GetPushedAt().Time,
	}
}

// Ref is the full name of the default branch.
func (r Repo) Ref() string { return "refs/heads/" + r.Branch }

func (r Repo) path() string { return "repos/" + r.Owner + "/" + r.Name }

// Repo finds a repository by its id. That call is undocumented, so the last known name is tried too.
func (c *Client) Repo(ctx context.Context, id int64, lastName string) (Repo, error) {
	found, err := get(ctx, c, func() (*github.Repository, *github.Response, error) {
		return c.polling().Repositories.GetByID(ctx, id)
	})
	repo := repoOf(found)
	if errors.Is(err, ErrNotFound) {
		repo, err = c.RepoNamed(ctx, lastName)
	}
	if errors.Is(err, ErrNotFound) || err == nil && repo.ID != id {
		return Repo{}, fmt.Errorf("repository %s/%s (id %d) was %w; it is deleted, or hidden from our credentials", c.Org, lastName, id, ErrNotFound)
	}
	return repo, err
}

// RepoNamed finds the repository of the organisation that has a name, or once had it.
func (c *Client) RepoNamed(ctx context.Context, name string) (Repo, error) {
	found, err := get(ctx, c, func() (*github.Repository, *github.Response, error) {
		return c.polling().Repositories.Get(ctx, c.Org, name)
	})
	return repoOf(found), err
}

// CreateRepo makes an empty private repository, and waits until it can be read. The caller has
// seen that the name was free, so a repository that has it now comes from an earlier try.
func (c *Client) CreateRepo(ctx context.Context, name, description string) (repo Repo, err error) {
	err = c.retry(ctx, func() error {
		_, _, err := c.api().Repositories.Create(ctx, c.Org, &github.Repository{
			Name: &name, Description: &description, Private: new(true), HasIssues: new(true),
		})
		return err
	})
	taken := status(err) == http.StatusConflict || err != nil && strings.Contains(err.Error(), "already exists")
	if err != nil && !taken {
		return Repo{}, err
	}
	err = c.retry(ctx, func() (err error) {
		repo, err = c.RepoNamed(ctx, name)
		if errors.Is(err, ErrNotFound) || status(err) == http.StatusConflict {
			return setback{cause: fmt.Errorf("the new repository %s is not ready", name)}
		}
		return err
	})
	return repo, err
}

// Push is one move of a branch, at a time that the server vouches for.
type Push struct {
	ID     int64     `json:"id"` // in the activity feed; 0 for one from a webhook
	Ref    string    `json:"ref"`
	Before string    `json:"before"`
	After  string    `json:"after"`
	At     time.Time `json:"timestamp"`
}

// deletes reports whether the push leaves no commit. Gitea has no flag for that.
func (p Push) deletes() bool { return strings.Trim(p.After, "0") == "" }

// Pushes lists whatever has put a commit on the default branch, newest first: pushes, forced
// ones, merges and the branch's creation. It stops after the page that reaches back before since.
// The error is ErrNotFound where the server keeps no such record.
func (c *Client) Pushes(ctx context.Context, repo Repo, since time.Time) (pushes []Push, err error) {
	query := url.Values{"ref": {repo.Ref()}, "per_page": {"100"}}
	for range maxPages {
		var page []Push
		response, err := get(ctx, c, func() (*github.Response, *github.Response, error) {
			response, err := raw(ctx, c.polling(), http.MethodGet, repo.path()+"/activity?"+query.Encode(), nil, &page)
			return response, response, err
		})
		if err != nil {
			return nil, err
		}
		for _, p := range page {
			if p.Ref == repo.Ref() && !p.deletes() && isCommit.MatchString(p.After) {
				pushes = append(pushes, p)
			}
		}
		if response.After == "" || len(page) > 0 && page[len(page)-1].At.Before(since) {
			return pushes, nil
		}
		query.Set("after", response.After)
	}
	return nil, fmt.Errorf("%s has more than %d pages of pushes", repo.Name, maxPages)
}
