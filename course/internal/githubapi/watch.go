package githubapi

import (
	"context"
	"errors"
	"time"

	"github.com/google/go-github/v60/github"
)

// listLag is how late a push may appear in the organisation's list.
const listLag = time.Minute

// Watch follows the pushes to some of an organisation's repositories. Its zero value is ready, and
// serves one goroutine.
type Watch struct {
	// PushedAt has the last push of each repository, by id. It is zero where the server does not say.
	PushedAt map[int64]time.Time
	newest   time.Time // the organisation's last push, as of the last look
}

// Look brings w up to date for repositories, given as their last known names by id.
//
// It reads the organisation's list from the last pushed back to the previous look, which is one
// request if little has happened. It reads no more pages than the watched repositories would fill.
// If those do not reach back so far, it asks about each repository that they left out.
func (c *Client) Look(ctx context.Context, w *Watch, names map[int64]string) error {
	listed, complete, err := c.pushedSince(ctx, w.newest.Add(-listLag), 1+len(names)/perPage)
	if err != nil {
		return err
	}
	next := Watch{PushedAt: map[int64]time.Time{}}
	for _, at := range listed {
		if at.After(next.newest) {
			next.newest = at
		}
	}
	for id, name := range names {
		at, known := listed[id]
		if !known && complete {
			at, known = w.PushedAt[id], !w.PushedAt[id].IsZero()
		}
		if !known {
			repo, err := c.Repo(ctx, id, name)
			if err != nil && ctx.Err() != nil || errors.Is(err, ErrUnavailable) {
				return err
			}
			at = repo.PushedAt // one repository's trouble shows when its work is fetched
		}
		next.PushedAt[id] = at
	}
	*w = next
	return nil
}

// pushedSince gives the last pushes of repositories, and reports whether those are all since a time.
func (c *Client) pushedSince(ctx context.Context, since time.Time, pages int) (listed map[int64]time.Time, complete bool, err error) {
	listed = map[int64]time.Time{}
	for page := 1; page <= pages && !complete && err == nil; page++ {
		err = c.retry(ctx, func() error {
			repos, response, err := c.polling().Repositories.ListByOrg(ctx, c.Org, &github.RepositoryListByOrgOptions{
				Sort: "pushed", Direction: "desc", ListOptions: github.ListOptions{Page: page, PerPage: perPage},
			})
			for _, r := range repos {
				listed[r.GetID()] = r.GetPushedAt().Time
			}
			complete = err == nil && (response.NextPage == 0 || len(repos) > 0 && repos[len(repos)-1].GetPushedAt().Before(since))
			return err
		})
	}
	return listed, complete, err
}
