package selftest

import (
	"errors"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// editedEffort is the share of the effort that an edited solution gets. Harm from an edit shows early.
const editedEffort = 0.05

// editedSubjects edits each method of each right solution in turn. Unless all are asked for, it keeps
// one of each family, which the first seed picks.
func editedSubjects(subjects []subject, opts Options) (edited []subject) {
	for _, family := range byFamily(subjects) {
		var all []subject
		for _, i := range family {
			if s := subjects[i]; s.role == Reference && !s.absent || s.role == Second {
				all = append(all, s.edited()...)
			}
		}
		if len(all) > 0 && !slices.Contains(opts.Roles, Edited) {
			all = all[(max(opts.FirstSeed, 1)-1)%uint64(len(all)):][:1]
		}
		edited = append(edited, all...)
	}
	return edited
}

// program gives the subject's source with all its types known.
func (s subject) program() (*source.Program, error) {
	p, err := source.Load(s.submission.Given(s.exercise.Own), s.exercise.ID)
	if err != nil {
		return nil, err
	}
	if p.PartlyTyped() {
		return nil, errors.New("it imports a package that is not allowed")
	}
	return p, p.CheckSignatures()
}

func (s subject) edited() (all []subject) {
	p, err := s.program()
	if err != nil {
		return nil // the solution's own case says what is wrong
	}
	for _, method := range editable(p) {
		edited := s
		edited.role, edited.name = Edited, strings.TrimSpace(s.name+" "+method.Name.Name)
		edited.submission.Files = overlay{below: s.submission.Files, dir: s.exercise.ID, files: harmlessly(p, method)}
		all = append(all, edited)
	}
	return all
}

// skips lists the checks that the subject does not get. Only bench may hold an edit against a solution.
func (s subject) skips(opts Options) []exercise.Check {
	if s.role == Edited {
		return append(slices.Clone(opts.Skip), exercise.Bench)
	}
	return opts.Skip
}
