package intake

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/git"
	"lockstep/grader/work"
)

const maxBranches = 30

// missing lists the exercises of an assignment for which neither the book nor a haul has work.
func (b before) missing(a config.Assignment, h *haul) []string {
	return slices.DeleteFunc(exerciseIDs(a), func(id string) bool {
		return b.newest[id] != "" || slices.ContainsFunc(h.works, func(w handIn) bool { _, found := w.Found[id]; return found })
	})
}

// readBranches adds to h what the other branches hold of the exercises that are missing.
func (c *Collector) readBranches(ctx context.Context, remote git.Remote, refs git.Refs, b before, h *haul) error {
	var missing []string
	for _, a := range c.fetched() {
		missing = append(missing, b.missing(a, h)...)
	}
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(refs.Branches)), func(name string) bool { return refs.Branches[name] == refs.Head })
	if len(missing) == 0 {
		return nil
	}
	for i, name := range others[:min(len(others), maxBranches+1)] {
		delivery := c.untrusted(remote.URL, refs.Branches[name], h.asOf)
		w, err := handIn{}, fmt.Errorf("%w: only %d branches are searched", work.ErrRefused, maxBranches)
		if i < maxBranches {
			w, err = c.readCommit(ctx, remote, delivery)
		}
		if errors.Is(err, work.ErrRefused) || errors.Is(err, git.ErrTooLarge) {
			w = handIn{Delivery: delivery}
			w.Unread = []work.Unread{{Path: ".", Reason: err.Error(), Exercises: missing, Vague: true, Digest: delivery.Commit}}
		} else if err != nil {
			return fmt.Errorf("branch %.100s: %w", name, err)
		}
		items := append(w.asUnread(""), w.Unread...)
		w.Unread = nil
		for _, u := range items {
			u.Exercises = slices.DeleteFunc(slices.Clone(u.Exercises), func(id string) bool { return !slices.Contains(missing, id) })
			if u.Reason = strings.TrimSuffix(fmt.Sprintf("it is only on the branch %.100s, and %s", name, u.Reason), ", and "); !u.Document {
				w.Unread = append(w.Unread, u)
			}
		}
		h.branches = append(h.branches, w)
	}
	return nil
}

// searchBranches is [Collector.readBranches] for pushes, which come often: it asks for the
// branches only once an exercise that is missing is due, and until its zero is settled.
func (c *Collector) searchBranches(ctx context.Context, remote git.Remote, b before, h *haul) {
	if h.problem != nil || h.asOf.IsZero() || !slices.ContainsFunc(c.fetched(), func(a config.Assignment) bool {
		window := b.windows[a.ID]
		return len(b.missing(a, h)) > 0 && h.asOf.After(window.Deadline) && !b.sawAll(a, haul{conclusive: true})
	}) {
		return
	}
	refs, err := remote.Refs(ctx)
	if err == nil {
		err = c.readBranches(ctx, remote, refs, b, h)
	}
	if err != nil {
		h.problem = fmt.Errorf("cannot read %s: %w", remote, err)
	}
}
