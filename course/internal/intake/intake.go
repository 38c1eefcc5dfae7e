// Package intake turns what students hand in (repositories, folders and zips) into submissions in
// the gradebook, and keeps what it cannot read as unread work.
// It runs none of their code. Whatever is wrong with one student's work is recorded
// as that student's problem; an error that it returns is the gradebook's.
package intake

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
	"lockstep/internal/exercise"
)

// Collector takes in work on some assignments. It is safe for concurrent use, on different students.
type Collector struct {
	Course      *config.Course
	Book        *gradebook.Book
	Assignments []config.Assignment
	At          time.Time // if set, when the staff say that work without a trusted time came
	Chosen      bool      // they say so of students whom they have named
	// Sharers gives, for each student with a repository on the roster, all who have that one.
	Sharers map[string][]string

	home string // see ForTeam
}

// handIn is a student's files at one moment.
type handIn struct {
	gradebook.Delivery
	work.Result
	late  bool                     // Canvas says so
	shown func(path string) string // gives a path as staff know it

	mayAnswer bool // some file is named as a written answer
	answers   []answers.Answer
	// These are set once the answers are placed.
	placed   map[string][]answers.Answer // by assignment
	answered gradebook.Delivery          // how they came
	settled  []string                    // the paths, as shown, of those and of blank ones
}

// holds reports whether h has readable work on an assignment.
func (h handIn) holds(a config.Assignment) bool {
	return slices.ContainsFunc(a.Exercises, func(e exercise.Exercise) bool { _, found := h.Found[e.ID]; return found })
}

// offers reports whether h has such work, or an answer that has been placed with the assignment.
func (h handIn) offers(a config.Assignment) bool { return h.holds(a) || len(h.placed[a.ID]) > 0 }

// haul is the outcome of looking for one student's work.
type haul struct {
	asOf     time.Time // when the looking began
	works    []handIn  // oldest first
	branches []handIn  // the other branches, for their unread work
	mark     string
	note     string
	problem  error // works may hold what was read before it
	noRepo   bool  // that is the problem
	// conclusive says that work which an earlier fetch did not see was not there to be seen.
	conclusive bool
}

// seen gives the last fetch, if it was the same for every exercise that is wanted now.
func (c *Collector) seen(b before) (last gradebook.Fetch) {
	for i, a := range c.fetched() {
		f := b.fetches[a.ID]
		if i > 0 && f.Mark != last.Mark || !sought(f, a) {
			return gradebook.Fetch{}
		}
		last = f
	}
	return last
}

// sought reports whether a fetch has looked for all that an assignment takes now.
func sought(f gradebook.Fetch, a config.Assignment) bool {
	return slices.Equal(f.Exercises, exerciseIDs(a)) && (!f.AnswersLeft || len(a.Manual) == 0)
}

func exerciseIDs(a config.Assignment) (ids []string) {
	for _, e := range a.Exercises {
		ids = append(ids, e.ID)
	}
	return ids
}

// untrusted is the delivery of work that came without a trusted time.
func (c *Collector) untrusted(origin, commit string, fetched time.Time) gradebook.Delivery {
	if c.At.IsZero() {
		return gradebook.Delivery{Origin: origin, Commit: commit, At: fetched, Clock: gradebook.Fetched}
	}
	return gradebook.Delivery{Origin: origin, Commit: commit, At: c.At, Clock: gradebook.Stated}
}

func (c *Collector) newTree() *work.Tree {
	return &work.Tree{Given: c.Course.Catalogue.Files, ReadAnswers: answers.Wanted(c.Course)}
}

// find looks for all of the course's exercises, so that what is found does not depend on the command.
func (c *Collector) find(tree *work.Tree, d gradebook.Delivery) handIn {
	var exercises []exercise.Exercise
	for _, a := range c.Course.Assignments {
		exercises = append(exercises, a.Exercises...)
	}
	h := handIn{Delivery: d, Result: tree.Find(exercises, c.Course.Catalogue.Exercises...), shown: func(path string) string { return path }}
	if !tree.ReadAnswers {
		h.mayAnswer = len(tree.Answers()) > 0
		return h
	}
	h.answers, h.settled = answers.In(tree, c.Course)
	h.mayAnswer = len(h.answers) > 0
	return h
}

// Failed records that a student's work could not be looked at.
func (c *Collector) Failed(ctx context.Context, student string, problem error) error {
	return c.collect(ctx, student, func(before) haul { return haul{problem: problem} })
}

// NoRepo is like Failed for a student without a repository, who needs none where a team mate has one.
func (c *Collector) NoRepo(ctx context.Context, student string, problem error) error {
	return c.collect(ctx, student, func(before) haul { return haul{asOf: time.Now(), problem: problem, noRepo: true} })
}

// collect looks for a student's work, and records all of the outcome or none.
func (c *Collector) collect(ctx context.Context, student string, look func(before) haul) error {
	b, err := c.recall(ctx, student)
	if err != nil {
		return err
	}
	h := look(b)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return c.take(ctx, b, h, func(tx *gradebook.Tx, a config.Assignment, own claim, h haul) error {
		return c.record(ctx, tx, a, b, h, own)
	})
}

// take settles whose the work in a repository is, and records each assignment's part of it.
func (c *Collector) take(ctx context.Context, b before, h haul, record func(*gradebook.Tx, config.Assignment, claim, haul) error) error {
	c.placeInRepository(b, &h)
	origin := ""
	if len(h.works) > 0 {
		origin = h.works[0].Origin
	}
	claims, err := c.claims(ctx, b, origin)
	if err != nil {
		return err
	}
	return c.Book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, a := range c.Assignments {
			own, part := claims[a.ID], h
			elsewhere := c.home != "" && a.ID != c.home
			if own.owner == "" || elsewhere && b.needsTime(a, h) {
				if err := b.leaveUnclaimed(ctx, tx, a, own, h); err != nil {
					return err
				}
				own.owner, part.works, part.branches = b.student, nil, nil
			}
			if elsewhere {
				err = submitAll(ctx, tx, own.owner, a, part.works)
			} else {
				err = record(tx, a, own, part)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (c *Collector) record(ctx context.Context, tx *gradebook.Tx, a config.Assignment, b before, h haul, own claim) error {
	f := b.fetches[a.ID]
	f.Tried = time.Now()
	if err := keepAll(ctx, tx, own.owner, a, c.sightings(a, b, h)); err != nil {
		return err
	}
	if b.needsTime(a, h) {
		f.Untimed, f.Problem = true, "new work was found after the due date; say with --at when it was handed in"
		return tx.Fetched(ctx, f)
	}
	if err := cmp.Or(submitAll(ctx, tx, own.owner, a, h.works), b.acquit(ctx, tx, a, h.works)); err != nil {
		return err
	}
	matesHaveOne := h.noRepo && slices.ContainsFunc(b.groups[a.ID].Members, func(id string) bool { return len(c.Sharers[id]) > 0 })
	if h.problem != nil && !matesHaveOne {
		f.Problem = h.problem.Error() // work that waits for a time still does
		return tx.Fetched(ctx, f)
	}
	f.AnswersLeft = len(a.Manual) == 0 && f.AnswersLeft || passedOver(a, h.works)
	return c.reached(ctx, tx, f, a, h)
}

func submitAll(ctx context.Context, tx *gradebook.Tx, owner string, a config.Assignment, works []handIn) error {
	for _, w := range works {
		if err := submit(ctx, tx, owner, a, w); err != nil {
			return err
		}
	}
	return nil
}

// reached records that all of a student's work on an assignment has been seen.
func (c *Collector) reached(ctx context.Context, tx *gradebook.Tx, f gradebook.Fetch, a config.Assignment, h haul) error {
	f.Problem, f.Untimed, f.Note, f.Mark, f.Exercises = "", false, h.note, h.mark, exerciseIDs(a)
	if n := len(h.works); n > 0 {
		f.Note = strings.TrimPrefix(strings.Join(append([]string{f.Note}, h.works[n-1].notKept(a)...), "; "), "; ")
	}
	f.Reached = slices.MaxFunc([]time.Time{f.Reached, h.asOf, c.At}, time.Time.Compare)
	return tx.Fetched(ctx, f)
}

func submit(ctx context.Context, tx *gradebook.Tx, student string, a config.Assignment, w handIn) error {
	for _, e := range a.Exercises {
		if found, begun := w.Found[e.ID]; begun {
			if _, err := tx.Submit(ctx, student, e.ID, found.Source, w.Delivery); err != nil {
				return err
			}
		}
	}
	return keepAnswers(ctx, tx, student, a, w)
}

// sawAll reports whether an earlier fetch from the repository has shown that anything new is too late.
func (b before) sawAll(a config.Assignment, h haul) bool {
	last := b.fetches[a.ID]
	return h.conclusive && last.Mark != "" && b.windows[a.ID].ClosedAt(last.Reached) && sought(last, a)
}

// needsTime reports whether going by the time of fetching could mark work late that was not.
func (b before) needsTime(a config.Assignment, h haul) bool {
	window := b.windows[a.ID]
	if b.sawAll(a, h) {
		return false
	}
	for _, w := range h.works {
		for _, e := range a.Exercises {
			if found, begun := w.Found[e.ID]; begun && w.Clock == gradebook.Fetched &&
				window.DaysLate(w.At) > 0 && found.Source.Hash() != b.newest[e.ID] && !b.shared[found.Source.Hash()] {
				return true
			}
		}
		if w.answered.Clock == gradebook.Fetched && window.DaysLate(w.answered.At) > 0 && w.Delivery == w.answered &&
			slices.ContainsFunc(w.placed[a.ID], func(answer answers.Answer) bool {
				hash := hashOf(answer)
				return b.versions[[2]string{a.ID, answer.Name}] != hash && !b.shared[hash]
			}) {
			return true
		}
	}
	return false
}
