package intake

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/git"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
)

// Push is a commit that reached the default branch at a time which the server vouches for.
type Push struct {
	Commit string // in full
	At     time.Time
}

// FromRemote takes the head of a repository's default branch. A commit's date is the student's to
// set, so the time is that of fetching.
func (c *Collector) FromRemote(ctx context.Context, student string, remote git.Remote) error {
	return c.collect(ctx, student, func(b before) haul {
		h := haul{asOf: time.Now(), conclusive: true}
		refs, err := remote.Refs(ctx)
		if err != nil {
			return haul{problem: fmt.Errorf("cannot reach %s: %w", remote, err)}
		}
		h.mark = fmt.Sprintf("%.12x %d", sha256.Sum256(fmt.Append(nil, refs)), gradebook.Seconds(c.At))
		switch {
		case refs.Head == "" && len(refs.Branches) > 0:
			return haul{problem: fmt.Errorf("cannot read %s: it has several branches and no default one; set its HEAD", remote)}
		case refs.Head == "":
			h.note = "the repository is empty"
			return h
		}
		if last := c.seen(b); last.Mark == h.mark {
			h.note = last.Note
			return h
		}
		w, err := c.readCommit(ctx, remote, c.untrusted(remote.URL, refs.Head, h.asOf))
		if err == nil {
			h.works = []handIn{w}
			err = c.readBranches(ctx, remote, refs, b, &h)
		}
		if err != nil {
			return haul{problem: fmt.Errorf("cannot read %s: %w", remote, err)}
		}
		return h
	})
}

// FromCommit takes one commit, whose name may be shortened, as handed in at the collector's time.
// It says nothing of the student's other work, and so returns what goes wrong.
func (c *Collector) FromCommit(ctx context.Context, student string, remote git.Remote, commit string) error {
	w, err := c.readCommit(ctx, remote, c.untrusted(remote.URL, commit, time.Now()))
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", remote, err)
	}
	b, err := c.recall(ctx, student)
	if err != nil {
		return err
	}
	return c.take(ctx, b, haul{works: []handIn{w}}, func(tx *gradebook.Tx, a config.Assignment, own claim, h haul) error {
		return cmp.Or(submitAll(ctx, tx, own.owner, a, h.works), keepAll(ctx, tx, own.owner, a, c.sightings(a, b, h)))
	})
}

// FromPushes takes each push as a submission. They are all that the server knew of at asOf, oldest
// first. Those that an earlier call has taken are not fetched again.
func (c *Collector) FromPushes(ctx context.Context, student string, remote git.Remote, pushes []Push, asOf time.Time) error {
	return c.collect(ctx, student, func(b before) haul {
		h := haul{asOf: asOf, mark: markOf(pushes)}
		fresh := pushes
		if last := c.seen(b); last.Mark != "" {
			var taken int
			if _, _ = fmt.Sscan(last.Mark, &taken); taken <= len(pushes) && markOf(pushes[:max(0, taken)]) == last.Mark {
				fresh, h.note = pushes[taken:], last.Note
			}
		}
		for batch := range slices.Chunk(fresh, 50) {
			if err := c.readPushes(ctx, remote, batch, pushes[len(pushes)-1], &h); err != nil {
				h.problem = fmt.Errorf("cannot read %s: %w", remote, err)
				break
			}
		}
		c.searchBranches(ctx, remote, b, &h)
		return h
	})
}

func markOf(pushes []Push) string {
	digest := sha256.New()
	for _, p := range pushes {
		fmt.Fprintln(digest, p.Commit, p.At.Unix())
	}
	return fmt.Sprintf("%d %.12x", len(pushes), digest.Sum(nil))
}

// readPushes adds pushes to h. One that is lost or too large spoils no other, and unless it is
// the newest, it is only noted.
func (c *Collector) readPushes(ctx context.Context, remote git.Remote, pushes []Push, newest Push, h *haul) error {
	var deliveries []gradebook.Delivery
	for _, p := range pushes {
		deliveries = append(deliveries, gradebook.Delivery{Origin: remote.URL, Commit: p.Commit, At: p.At, Clock: gradebook.Pushed})
	}
	works, err := c.readCommits(ctx, remote, deliveries)
	switch {
	case !errors.Is(err, git.ErrNoCommit) && !errors.Is(err, git.ErrTooLarge) && !errors.Is(err, work.ErrRefused):
		h.works = append(h.works, works...)
		return err
	case len(pushes) > 1:
		if err := c.readPushes(ctx, remote, pushes[:len(pushes)/2], newest, h); err != nil {
			return err
		}
		return c.readPushes(ctx, remote, pushes[len(pushes)/2:], newest, h)
	case pushes[0] == newest:
		return err
	}
	h.note = strings.TrimPrefix(fmt.Sprintf("%.1000s; the push of %.7s was left out: %v", h.note, pushes[0].Commit, err), "; ")
	return nil
}

func (c *Collector) readCommit(ctx context.Context, remote git.Remote, d gradebook.Delivery) (handIn, error) {
	repo, err := git.Init(ctx, remote)
	if err != nil {
		return handIn{}, err
	}
	defer repo.Close()
	if d.Commit, err = repo.Find(ctx, d.Commit); err != nil {
		return handIn{}, err
	}
	return c.readFetched(ctx, repo, d)
}

func (c *Collector) readCommits(ctx context.Context, remote git.Remote, deliveries []gradebook.Delivery) (works []handIn, err error) {
	repo, err := git.Init(ctx, remote)
	if err != nil {
		return nil, err
	}
	defer repo.Close()
	var commits []string
	for _, d := range deliveries {
		commits = append(commits, d.Commit)
	}
	if err := repo.Fetch(ctx, commits...); err != nil {
		return nil, err
	}
	for _, d := range deliveries {
		w, err := c.readFetched(ctx, repo, d)
		if err != nil {
			return nil, err
		}
		works = append(works, w)
	}
	return works, nil
}
