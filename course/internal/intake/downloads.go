package intake

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/work"
)

// MarkedLate is the reason why an entry with Canvas's _LATE_ in its name is unread.
const MarkedLate = "Canvas marks it as late, so it waits for an --at of its own"

// Open settles which assignments a download is a fetch of, and keeps the entries whose names do
// not say whose they are. Named says that the command named the collector's assignments.
func (c *Collector) Open(ctx context.Context, d *Downloads, named bool) error {
	d.fetches, d.about = map[string]bool{}, map[string]bool{}
	if named {
		for _, a := range c.Assignments {
			d.fetches[a.ID], d.about[a.ID] = true, true
		}
	} else if err := c.survey(ctx, d); err != nil {
		return err
	}
	for _, n := range d.nameless {
		handIns := c.handIns(d, []string{n.name})
		if err := c.Book.Write(ctx, func(tx *gradebook.Tx) error { return c.keepNameless(ctx, tx, d, n, handIns[0]) }); err != nil {
			return err
		}
	}
	return nil
}

// survey counts all of one student's entries as one, so that a report beside the code changes nothing.
func (c *Collector) survey(ctx context.Context, d *Downloads) error {
	groups := slices.Collect(maps.Values(d.owned))
	for i, n := range d.nameless {
		if i == 0 || n.name != d.nameless[i-1].name {
			groups = append(groups, []string{n.name})
		}
	}
	holders := map[string]int{}
	for _, entries := range groups {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		handIns := c.handIns(d, entries)
		for _, a := range c.Assignments {
			if slices.ContainsFunc(handIns, func(h handIn) bool { return h.offers(a) }) {
				holders[a.ID]++
			}
		}
	}
	for id, count := range holders {
		d.fetches[id], d.about[id] = 2*count >= len(groups), true
	}
	return nil
}

// concerns lists the assignments that unread work is kept for: those that the download is about,
// if it might be one of them. What points to no exercise is not for one that has yet to be released.
func (c *Collector) concerns(d *Downloads, u work.Unread) []config.Assignment {
	all := c.mightBe(u)
	if about := slices.DeleteFunc(slices.Clone(all), func(a config.Assignment) bool { return !d.about[a.ID] }); len(about) > 0 {
		return about
	}
	return slices.DeleteFunc(all, func(a config.Assignment) bool { return u.Vague && !a.Released(time.Now()) })
}

// dating gives a hand-in's time for an assignment, and reports whether it is still to be given.
// Canvas's mark shows that the class's due time, or any section's, is not that of the entry.
func (c *Collector) dating(d *Downloads, h handIn, a config.Assignment, window scoring.Window) (_ gradebook.Delivery, undated bool) {
	class := a
	if dues := a.Dues(); len(dues) > 0 {
		class.Due = dues[len(dues)-1]
	}
	own := scoring.WindowOf(c.Course, &class, nil).DaysLate(c.At) > 0 || c.Chosen && c.At.After(a.Due)
	if h.late && !own && !a.Due.IsZero() {
		h.At, h.Clock = d.listed, gradebook.Fetched
	}
	return h.Delivery, h.Clock == gradebook.Fetched && window.DaysLate(h.At) > 0
}

func (c *Collector) keepNameless(ctx context.Context, tx *gradebook.Tx, d *Downloads, n nameless, h handIn) error {
	if c.Chosen { // the time is that of other students' work
		h.At, h.Clock = d.listed, gradebook.Fetched
	}
	items := h.asUnread("")
	for _, a := range c.Assignments {
		strays, err := keepUnownedAnswers(ctx, tx, a, h, h.Delivery)
		if items = append(items, strays...); err != nil {
			return err
		}
	}
	if len(items) == 0 || slices.ContainsFunc(h.Unread, func(u work.Unread) bool { return !u.Document }) {
		items = append(items, h.Unread...)
	}
	for _, u := range items {
		if u.Reason == "" {
			u.Reason = n.reason
		} else {
			u.Reason = n.reason + ", and " + u.Reason
		}
		for _, a := range c.concerns(d, u) {
			s := sighting{Unread: u, kind: gradebook.Nameless}
			s.Delivery, s.undated = c.dating(d, h, a, scoring.WindowOf(c.Course, &a, nil))
			for _, student := range n.students {
				if err := s.keep(ctx, tx, student, a); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// FromDownloads takes a student's entries of a download that has been opened, and their teams'.
func (c *Collector) FromDownloads(ctx context.Context, student string, d *Downloads) error {
	b, err := c.recall(ctx, student)
	if err != nil {
		return err
	}
	uploads, err := c.uploads(ctx, d, b)
	if err != nil {
		return err
	}
	readable := slices.ContainsFunc(c.Assignments, func(a config.Assignment) bool {
		return d.about[a.ID] && slices.ContainsFunc(uploads, func(u upload) bool { return u.holds(a) })
	})
	return c.Book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, a := range c.Assignments {
			var handIns []handIn
			for _, u := range uploads {
				own, owner, unclaimed := u.split(b, a)
				var undated bool
				own.Delivery, undated = c.dating(d, own, *b.sets[a.ID], b.windows[a.ID])
				own.answered, unclaimed.Delivery = own.Delivery, own.Delivery
				if err := cmp.Or(c.takeEntry(ctx, tx, d, b, a, own, owner, undated, readable), keepUnclaimed(ctx, tx, []string{student}, a, unclaimed, undated)); err != nil {
					return err
				}
				handIns = append(handIns, own)
			}
			if err := cmp.Or(b.acquit(ctx, tx, a, handIns), c.downloaded(ctx, tx, d, b, a, handIns)); err != nil {
				return err
			}
		}
		return nil
	})
}

// downloaded records how far a download has shown a student's work on an assignment.
func (c *Collector) downloaded(ctx context.Context, tx *gradebook.Tx, d *Downloads, b before, a config.Assignment, handIns []handIn) error {
	f, answered := b.fetches[a.ID], false
	f.Tried = time.Now()
	for _, h := range handIns {
		undated := h.Clock == gradebook.Fetched && b.windows[a.ID].DaysLate(h.At) > 0
		if undated && slices.ContainsFunc(h.placed[a.ID], func(answer answers.Answer) bool { return !b.kept[[2]string{a.ID, hashOf(answer)}] }) {
			if f.Untimed, f.Problem, f.Note = true, untimedAnswer, ""; h.late {
				f.Note = "a written answer: " + MarkedLate
			}
			return tx.Fetched(ctx, f)
		}
		answered = answered || len(h.placed[a.ID]) > 0
	}
	// Work that could not be fetched from elsewhere may still be there.
	found := answered || f.Problem != untimedAnswer && slices.ContainsFunc(handIns, func(h handIn) bool { return h.holds(a) })
	switch {
	case f.Problem != "" && !found:
		return nil
	case !d.fetches[a.ID] && f.Problem == untimedAnswer:
		f.Untimed, f.Problem, f.Note = false, "", ""
		return tx.Fetched(ctx, f)
	case !d.fetches[a.ID]:
		return nil
	}
	haul := haul{asOf: d.listed, works: handIns}
	byMates := slices.ContainsFunc(b.groups[a.ID].Members, func(id string) bool { return len(d.owned[id]) > 0 })
	if len(handIns) == 0 && !byMates && len(b.newest) == 0 && len(b.kept) == 0 && !b.hasUnread {
		haul.note = "nothing was handed in"
	}
	f.AnswersLeft = f.AnswersLeft && (len(handIns) == 0 || len(a.Manual) == 0) || passedOver(a, handIns)
	return c.reached(ctx, tx, f, a, haul)
}

func (c *Collector) takeEntry(ctx context.Context, tx *gradebook.Tx, d *Downloads, b before, a config.Assignment, h handIn, owner string, undated, readable bool) error {
	var sightings []sighting
	for _, u := range h.Unread {
		if (!u.Document || !readable) && slices.ContainsFunc(c.concerns(d, u), func(other config.Assignment) bool { return other.ID == a.ID }) {
			sightings = append(sightings, sighting{u, kindOf(u), h.Delivery, undated})
		}
	}
	if undated {
		reason := "it was first seen after the due date, and waits for --at"
		if h.late {
			reason = MarkedLate
		}
		for _, u := range h.asUnread(reason) {
			if !b.sources[u.Digest] {
				sightings = append(sightings, sighting{u, gradebook.Untimed, h.Delivery, true})
			}
		}
	} else if err := submit(ctx, tx, owner, a, h); err != nil {
		return err
	}
	return keepAll(ctx, tx, owner, a, sightings)
}
