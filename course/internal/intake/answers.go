package intake

import (
	"context"
	"fmt"
	"slices"
	"time"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/work"
)

const untimedAnswer = "a written answer was first seen after the due date; say with --at when it was handed in"

// written is what the book knew of a student's written answers.
type written struct {
	versions map[[2]string]string         // the newest document, by assignment and name
	inTime   map[string]*gradebook.Answer // the first record of each document that was not too late
	kept     map[[2]string]bool           // by assignment and document
}

func newWritten() written {
	return written{map[[2]string]string{}, map[string]*gradebook.Answer{}, map[[2]string]bool{}}
}

func (w written) add(a *gradebook.Answer, window scoring.Window) {
	w.versions[[2]string{a.Assignment, a.Name}], w.kept[[2]string{a.Assignment, a.Document}] = a.Document, true
	if w.inTime[a.Document] == nil && !window.ClosedAt(a.At) {
		w.inTime[a.Document] = a
	}
}

func hashOf(a answers.Answer) string { return gradebook.DocumentHash([]byte(a.Content.Value())) }

// place gives each of h's answers to the assignments that its path names, or else that guess
// gives. What is kept as an answer is no unread work.
func (c *Collector) place(h *handIn, guess func(answers.Answer) []string) {
	h.placed = map[string][]answers.Answer{}
	for _, answer := range h.answers {
		ids, named := answers.NamedBy(c.Course, answer.Path)
		if !named {
			ids = guess(answer)
		}
		for _, a := range c.Course.Assignments {
			if len(a.Manual) > 0 && slices.Contains(ids, a.ID) {
				h.placed[a.ID], h.settled = append(h.placed[a.ID], answer), append(h.settled, h.shown(answer.Path))
			}
		}
	}
	for id, placed := range h.placed {
		h.placed[id] = answers.Distinct(placed)
	}
	h.Unread = slices.DeleteFunc(h.Unread, func(u work.Unread) bool { return slices.Contains(h.settled, u.Path) })
}

// placeInDownload takes a loose answer to be for what the download is of, and of that, for the code beside it.
func (c *Collector) placeInDownload(d *Downloads, h *handIn) {
	c.place(h, func(answers.Answer) []string {
		for _, fits := range []func(config.Assignment) bool{
			func(a config.Assignment) bool { return d.fetches[a.ID] && h.holds(a) },
			h.holds,
			func(a config.Assignment) bool { return d.fetches[a.ID] },
			func(a config.Assignment) bool { return d.about[a.ID] },
		} {
			if ids := idsWhere(c.Assignments, fits); len(ids) > 0 {
				return ids
			}
		}
		return nil
	})
}

func idsWhere(assignments []config.Assignment, fits func(config.Assignment) bool) (ids []string) {
	for _, a := range assignments {
		if fits(a) {
			ids = append(ids, a.ID)
		}
	}
	return ids
}

// placeInRepository follows the loose answers of a repository, which serves for a whole term, from commit to commit.
func (c *Collector) placeInRepository(b before, h *haul) {
	for i := range h.works {
		w := &h.works[i]
		w.answered = w.Delivery
		if first, known := b.commits[w.Commit]; known && first.At.Before(w.At) {
			w.answered = first // the commit was read before the course took answers
		}
		c.place(w, func(answer answers.Answer) []string { return c.guess(b, *h, *w, b.inTime[hashOf(answer)]) })
		for id, placed := range w.placed {
			for _, answer := range placed {
				if hash := hashOf(answer); b.inTime[hash] == nil && !b.windows[id].ClosedAt(w.answered.At) {
					b.inTime[hash] = &gradebook.Answer{Assignment: id, Delivery: w.answered}
				}
			}
		}
	}
}

// guess gives a loose answer to the assignments whose code lies beside it, but for those that were
// released after it was written. If it is new and they are over, it is for the next that is due.
func (c *Collector) guess(b before, h haul, w handIn, first *gradebook.Answer) (ids []string) {
	at := w.answered.At
	var next, last *config.Assignment
	settled := first != nil
	for i := range c.Course.Assignments {
		a := &c.Course.Assignments[i]
		if len(a.Manual) == 0 {
			continue
		}
		open := !b.windows[a.ID].ClosedAt(at) || w.answered.Clock == gradebook.Fetched && !b.sawAll(*a, h)
		switch {
		case first != nil && first.Assignment == a.ID, w.holds(*a) && (first == nil || a.Released(first.At)):
			ids, settled = append(ids, a.ID), settled || open
		case !a.Released(at):
		case !open:
			last = a
		case next == nil || !a.Due.IsZero() && a.Due.Before(next.Due):
			next = a
		}
	}
	if next == nil && len(ids) == 0 {
		next = last
	}
	if next != nil && !settled {
		ids = append(ids, next.ID)
	}
	return ids
}

// keepAnswers records what has been placed with an assignment.
func keepAnswers(ctx context.Context, tx *gradebook.Tx, owner string, a config.Assignment, h handIn) error {
	for _, answer := range h.placed[a.ID] {
		if err := tx.Answer(ctx, owner, a.ID, answer.Name, []byte(answer.Content.Value()), h.answered); err != nil {
			return err
		}
	}
	return nil
}

// acquit settles the unread work that an earlier fetch made of what is now kept as an answer.
func (b before) acquit(ctx context.Context, tx *gradebook.Tx, a config.Assignment, hands []handIn) error {
	for _, u := range b.unruled[a.ID] {
		if slices.ContainsFunc(hands, func(h handIn) bool { return slices.Contains(h.settled, u.Name) }) {
			why := gradebook.Decision{Who: "Lockstep", Why: "it was taken as a written answer", At: time.Now()}
			if err := tx.Rule(ctx, gradebook.Ruling{Student: u.Student, Assignment: a.ID, Code: u.Code, Outcome: gradebook.Assigned, Decision: why}); err != nil {
				return err
			}
		}
	}
	return nil
}

// passedOver reports whether some hand-ins may hold answers that an assignment would take, if it had manual items.
func passedOver(a config.Assignment, hands []handIn) bool {
	return len(a.Manual) == 0 && slices.ContainsFunc(hands, func(h handIn) bool { return h.mayAnswer })
}

// notKept tells of the answers in h that are only noted.
func (h handIn) notKept(a config.Assignment) (notes []string) {
	for _, answer := range h.placed[a.ID] {
		if answer.Problem != "" {
			notes = append(notes, fmt.Sprintf("the written answer %.300q is not kept: %s; read it where it was handed in", h.shown(answer.Path), answer.Problem))
		}
	}
	return notes
}
