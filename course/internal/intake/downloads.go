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
// Canvas's mark shows that the class's due time is not that of the entry.
func (c *Collector) dating(d *Downloads, h handIn, a config.Assignment, window scoring.Window) (_ gradebook.Delivery, undated bool) {
	own := scoring.WindowOf(c.Course, &a, nil).DaysLate(c.At) > 0 || c.Chosen && c.At.After(a.Due)
	if h.late && !own && !a.Due.IsZero() {
		h.At, h.Clock = d.listed, gradebook.Fetched
	}
	return h.Delivery, h.Clock == gradebook.Fetched && window.DaysLate(h.At) > 0
}

func (c *Collector) keepNameless(ctx context.Context, tx *gradebook.Tx, d *Downloads, n nameless, h handIn) error {
	if c.Chosen { // the time is that of other students' work
		h.At, h.Clock = d.listed, gradebook.Fetched
	}
	if err := c.keepNamelessAnswers(ctx, tx, d, n, &h); err != nil {
		return err
	}
	items := h.asUnread("")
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

// keepNamelessAnswers keeps an entry's answers for whoever it turns out to belong to. Where there
// is no code to stand for the entry, they are unread work meanwhile.
func (c *Collector) keepNamelessAnswers(ctx context.Context, tx *gradebook.Tx, d *Downloads, n nameless, h *handIn) error {
	for _, a := range c.Assignments {
		delivery, _ := c.dating(d, *h, a, scoring.Window{})
		for i, answer := range h.placed[a.ID] {
			if err := tx.Answer(ctx, "", a.ID, n.name+"/"+answer.Name, []byte(answer.Content.Value()), delivery); err != nil {
				return err
			}
			if i == 0 && len(h.Found) == 0 {
				h.Unread = append(h.Unread, work.Unread{Path: h.shown(answer.Path), Exercises: exerciseIDs(a), Document: true, Digest: hashOf(answer)})
			}
		}
	}
	return nil
}

// FromDownloads takes a student's entries of a download that has been opened.
func (c *Collector) FromDownloads(ctx context.Context, student string, d *Downloads) error {
	b, err := c.recall(ctx, student)
	if err != nil {
		return err
	}
	handIns := c.handIns(d, d.owned[student])
	readable := slices.ContainsFunc(c.Assignments, func(a config.Assignment) bool {
		return d.about[a.ID] && slices.ContainsFunc(handIns, func(h handIn) bool { return h.holds(a) })
	})
	return c.Book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, a := range c.Assignments {
			for _, h := range handIns {
				if err := c.takeEntry(ctx, tx, d, b, a, h, readable); err != nil {
					return err
				}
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
		_, undated := c.dating(d, h, a, b.windows[a.ID])
		if undated && slices.ContainsFunc(h.placed[a.ID], func(answer answers.Answer) bool { return !b.kept[[2]string{a.ID, hashOf(answer)}] }) {
			f.Untimed, f.Problem = true, untimedAnswer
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
		f.Untimed, f.Problem = false, ""
		return tx.Fetched(ctx, f)
	case !d.fetches[a.ID]:
		return nil
	}
	haul := haul{asOf: d.listed, works: handIns}
	if len(handIns) == 0 && len(b.newest) == 0 && len(b.kept) == 0 && !b.hasUnread {
		haul.note = "nothing was handed in"
	}
	f.AnswersLeft = f.AnswersLeft && (len(handIns) == 0 || len(a.Manual) == 0) || passedOver(a, handIns)
	return c.reached(ctx, tx, f, a, haul)
}

func (c *Collector) takeEntry(ctx context.Context, tx *gradebook.Tx, d *Downloads, b before, a config.Assignment, h handIn, readable bool) error {
	var undated bool
	h.Delivery, undated = c.dating(d, h, a, b.windows[a.ID])
	h.answered = h.Delivery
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
	} else if err := submit(ctx, tx, b.student, a, h); err != nil {
		return err
	}
	return keepAll(ctx, tx, b.student, a, sightings)
}
