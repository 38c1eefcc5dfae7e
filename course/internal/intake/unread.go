package intake

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
)

// sighting is unread work, and how it came.
type sighting struct {
	work.Unread
	kind gradebook.UnreadKind
	gradebook.Delivery
	undated bool
}

func kindOf(u work.Unread) gradebook.UnreadKind {
	if u.Document {
		return gradebook.Document
	}
	return gradebook.Misplaced
}

// keep records s, if it might be one of an assignment's exercises.
func (s sighting) keep(ctx context.Context, tx *gradebook.Tx, student string, a config.Assignment) error {
	exercises := slices.DeleteFunc(exerciseIDs(a), func(id string) bool { return !slices.Contains(s.Exercises, id) })
	if len(exercises) == 0 {
		return nil
	}
	// A download's paths name their entries, and stay the same wherever the download lies.
	identity := fmt.Appendln(nil, s.Path, s.Digest)
	if s.Commit != "" {
		identity = append(identity, s.Origin...)
	}
	return tx.KeepUnread(ctx, gradebook.Unread{
		Student: student, Assignment: a.ID, Code: fmt.Sprintf("%.4x", sha256.Sum256(identity)), Kind: s.kind, Exercises: exercises,
		Name: fmt.Sprintf("%.300s", s.Path), Reason: s.Reason, Delivery: s.Delivery, Undated: s.undated,
	}, s.Source)
}

func keepAll(ctx context.Context, tx *gradebook.Tx, student string, a config.Assignment, sightings []sighting) error {
	for _, s := range sightings {
		if err := s.keep(ctx, tx, student, a); err != nil {
			return err
		}
	}
	return nil
}

// mightBe lists the assignments that unread work might be for.
func (c *Collector) mightBe(u work.Unread) []config.Assignment {
	return slices.DeleteFunc(slices.Clone(c.Assignments), func(a config.Assignment) bool {
		return !slices.ContainsFunc(exerciseIDs(a), func(id string) bool { return slices.Contains(u.Exercises, id) })
	})
}

// asUnread gives the work that was found in h, for when something else keeps it from being a submission.
func (h handIn) asUnread(reason string) (all []work.Unread) {
	for _, id := range slices.Sorted(maps.Keys(h.Found)) {
		found := h.Found[id]
		all = append(all, work.Unread{Path: found.Path, Reason: reason, Exercises: []string{id}, Source: found.Source, Digest: found.Source.Hash()})
	}
	return all
}

// sightings lists the unread work on an assignment in what was read from a repository.
func (c *Collector) sightings(a config.Assignment, b before, h haul) (all []sighting) {
	for _, w := range h.works {
		undated := w.Clock == gradebook.Fetched && b.windows[a.ID].DaysLate(w.At) > 0 && !b.sawAll(a, h)
		for _, u := range w.Unread {
			if (!u.Document || len(w.Found) == 0) && (!u.Vague || a.Released(time.Now())) {
				all = append(all, sighting{u, kindOf(u), w.Delivery, undated})
			}
		}
	}
	for _, w := range h.branches {
		for _, u := range w.Unread {
			if !u.Vague || a.Released(time.Now()) {
				all = append(all, sighting{u, gradebook.Branch, w.Delivery, w.Clock == gradebook.Fetched && b.windows[a.ID].DaysLate(w.At) > 0})
			}
		}
	}
	return all
}
