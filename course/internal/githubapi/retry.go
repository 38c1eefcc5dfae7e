package githubapi

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/google/go-github/v60/github"
)

// The errors that callers tell apart.
var (
	ErrNotFound    = errors.New("not found")
	ErrNoCommit    = errors.New("the repository has no such commit")
	ErrCredentials = errors.New("GitHub does not accept our credentials")
	ErrUnavailable = errors.New("GitHub is not answering")

	errMoved = errors.New("the repository has moved")
)

const (
	tries = 7
	// outage is how many requests fail in a row before it is more than one repository's trouble.
	outage = 3 * tries
	// patience is how long a write waits out limits. Those on making repositories are not published,
	// and a class may meet them dozens of times.
	patience     = 24 * time.Hour
	longestPause = 16 * time.Minute
)

// setback is a failure that may pass. Unless it is a limit, a write may have taken effect.
type setback struct {
	cause   error
	limited bool
	told    bool // how long to wait, which the pacer now sees to
	write   bool
	spam    bool // the limit is on making things, so reads may go on
}

func (s setback) Error() string { return s.cause.Error() }

// retry runs op until it ends in anything but a setback. An op that creates something must look
// for it first.
func (c *Client) retry(ctx context.Context, op func() error) error {
	began := c.Clock.Now()
	for try, counted := 0, 0; ; try++ {
		err := op()
		s, again := errors.AsType[setback](err)
		if !s.limited || !s.write || c.Clock.Now().Sub(began) > patience {
			counted++
		}
		doublings := min(try, tries-2)
		switch {
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case !again:
			return explain(err)
		case counted == tries && (s.limited || c.wire.failures.Load() >= outage):
			return fmt.Errorf("%w (%s); try again later", ErrUnavailable, err.Error())
		case counted == tries:
			return fmt.Errorf("GitHub failed %d times (%s); try again later", tries, err.Error())
		case s.limited && !s.told:
			c.pace.hold(min(time.Minute<<doublings, longestPause), s.spam)
		}
		if err := c.Clock.Sleep(ctx, time.Second<<doublings/2); err != nil {
			return err
		}
	}
}

// retryIn is retry for a write to a repository, which may have been renamed since it was looked up.
func (c *Client) retryIn(ctx context.Context, repo Repo, op func(Repo) error) error {
	return c.retry(ctx, func() error {
		err := op(repo)
		if !errors.Is(err, errMoved) {
			return err
		}
		if repo, err = c.Repo(ctx, repo.ID, repo.Name); err != nil {
			return err
		}
		return setback{cause: errMoved}
	})
}

// refusal is an answer of GitHub's that another try would not change.
type refusal struct{ *github.ErrorResponse }

func (r refusal) Unwrap() error { return r.ErrorResponse }

func (r refusal) Is(target error) bool {
	return target == ErrNotFound && r.Response.StatusCode == http.StatusNotFound ||
		target == ErrNoCommit && strings.HasPrefix(r.Message, "No commit found")
}

func (r refusal) Error() string {
	words := []string{r.Message}
	for _, e := range r.Errors {
		words = append(words, e.Message)
	}
	if r.Response.StatusCode == http.StatusForbidden {
		words = append(words, "('lockstep doctor' checks the permissions)")
	}
	return fmt.Sprintf("GitHub answered %d to %s %s: %s", r.Response.StatusCode,
		r.Response.Request.Method, r.Response.Request.URL.Path, strings.Join(words, " "))
}

func explain(err error) error {
	if answer, ok := errors.AsType[*github.ErrorResponse](err); ok {
		return refusal{answer}
	}
	return err
}

// status is the code of the answer that err stands for, or 0.
func status(err error) int {
	if answer, ok := errors.AsType[*github.ErrorResponse](err); ok {
		return answer.Response.StatusCode
	}
	return 0
}

// get retries a read.
func get[T any](ctx context.Context, c *Client, read func() (T, *github.Response, error)) (value T, err error) {
	err = c.retry(ctx, func() (err error) {
		value, _, err = read()
		return err
	})
	return value, err
}

const (
	perPage = 100
	// maxPages bounds a list that a student can lengthen.
	maxPages = 500
)

// all reads every page of a list.
func all[T any](ctx context.Context, c *Client, read func(github.ListOptions) ([]T, *github.Response, error)) (items []T, err error) {
	for page := 1; page != 0; {
		if page > maxPages {
			return nil, fmt.Errorf("a list on GitHub has more than %d pages", maxPages)
		}
		err := c.retry(ctx, func() error {
			more, response, err := read(github.ListOptions{Page: page, PerPage: perPage})
			if err == nil {
				items, page = append(items, more...), response.NextPage
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

// allAt is all for a list that is read with raw. The path ends in "?" or "&".
func allAt[T any](ctx context.Context, c *Client, pathAndQuery string) ([]T, error) {
	return all(ctx, c, func(o github.ListOptions) (items []T, response *github.Response, err error) {
		response, err = raw(ctx, c.api(), http.MethodGet, fmt.Sprintf("%sper_page=%d&page=%d", pathAndQuery, o.PerPage, o.Page), nil, &items)
		return items, response, err
	})
}
