package intake

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lockstep/course/internal/git"
)

// FromHead takes a commit that was the newest at asOf, and that no known push accounts for. It
// follows a call of [Collector.FromPushes] with a zero time, and settles what that left open.
func (c *Collector) FromHead(ctx context.Context, student string, remote git.Remote, head string, asOf time.Time) error {
	return c.collect(ctx, student, func(b before) haul {
		for _, a := range c.fetched() {
			if f := b.fetches[a.ID]; f.Problem != "" {
				return haul{problem: errors.New(f.Problem)}
			}
		}
		w, err := c.readCommit(ctx, remote, c.untrusted(remote.URL, head, asOf))
		if err != nil {
			return haul{problem: fmt.Errorf("cannot read %s: %w", remote, err)}
		}
		last := c.seen(b)
		h := haul{asOf: asOf, works: []handIn{w}, mark: last.Mark, note: last.Note, conclusive: true}
		c.searchBranches(ctx, remote, b, &h)
		return h
	})
}
