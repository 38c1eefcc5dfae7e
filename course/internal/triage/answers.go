package triage

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
	"lockstep/internal/exercise"
)

// answer is a written answer that comes with a piece of unread work.
type answer struct {
	assignment, name string
	content          []byte
}

// written gives the answers in the copy, or those that were kept of an entry without an owner.
func (as Assignment) written(ctx context.Context, book *gradebook.Book, course *config.Course, piece []Case, candidates []exercise.Exercise) (all []answer, err error) {
	if as.Copy != "" {
		return answersInCopy(as.Copy, course, candidates)
	}
	entry := gradebook.PlaceOf(piece[0].Delivery, piece[0].Name)
	var kept []*gradebook.Answer
	if err := book.View(ctx, func(l *gradebook.Ledger) error { kept = l.UnownedAnswers(); return nil }); err != nil {
		return nil, err
	}
	for _, a := range kept {
		name, inEntry := strings.CutPrefix(a.Name, entry+"/")
		if !inEntry || !slices.ContainsFunc(piece, func(c Case) bool { return c.Kind == gradebook.Nameless && c.Assignment == a.Assignment }) {
			continue
		}
		content, err := book.Document(ctx, a.Document)
		if err != nil {
			return nil, err
		}
		all = append(slices.DeleteFunc(all, func(older answer) bool { return older.assignment == a.Assignment && older.name == name }), answer{a.Assignment, name, content})
	}
	return all, nil
}

func keepAnswers(ctx context.Context, tx *gradebook.Tx, holder string, all []answer, d gradebook.Delivery) error {
	for _, a := range all {
		if err := tx.Answer(ctx, holder, a.assignment, a.name, a.content, d); err != nil {
			return err
		}
	}
	return nil
}

func answersInCopy(onDisk string, course *config.Course, candidates []exercise.Exercise) (all []answer, _ error) {
	tree := &work.Tree{ReadAnswers: true}
	if err := tree.AddAll(onDisk); err != nil {
		return nil, fmt.Errorf("--from %s: %w", onDisk, err)
	}
	found, _ := answers.In(tree, course)
	for _, a := range course.Assignments {
		if len(a.Manual) == 0 || !slices.ContainsFunc(candidates, func(e exercise.Exercise) bool { return a.Has(e.ID) }) {
			continue
		}
		for _, f := range answers.Distinct(slices.DeleteFunc(slices.Clone(found), func(f answers.Answer) bool {
			ids, named := answers.NamedBy(course, f.Path)
			return named && !slices.Contains(ids, a.ID)
		})) {
			all = append(all, answer{a.ID, f.Name, []byte(f.Content.Value())})
		}
	}
	return all, nil
}
