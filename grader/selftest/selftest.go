// Package selftest tests the grader on a course's own solutions: right ones must get full marks, even after
// harmless edits, starters must be missing, and each mutant must get the finding that it names.
package selftest

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Options says what to test.
type Options struct {
	Reference string // the folder of solutions and mutants
	Course    string // optional: a course's folder, whose own solutions lie over those
	Exercises []exercise.Exercise
	Seeds     int     // how many seeds each case is graded on; 0 means 1
	FirstSeed uint64  // the rest follow it; 0 means 1
	Effort    float64 // 0 means 1
	Skip      []exercise.Check
	Roles     []Role // none means all, but only one edited solution of each family
	Name      string // if set, only the cases whose names contain it
	Slow      bool   // only mutants that are five times slower than the reference, in each of four ways
	Sandbox   bool
	Progress  func(Case) // optional; calls never overlap
}

// Role says what a case is, and so what is expected of it.
type Role string

// The roles.
const (
	Reference Role = "reference"
	Second    Role = "second solution"
	Edited    Role = "edited solution"
	Starter   Role = "starter"
	Mutant    Role = "mutant"
)

// Case is the outcome for one solution, starter or mutant.
type Case struct {
	Exercise string
	Role     Role
	Name     string            // of a mutant, a second solution's style, or an edited method
	Skipped  bool              // a mutant whose check was skipped or came to no verdict, or a reference that a course lacks
	Problems []string          // none if all went as expected
	Results  []report.Exercise // one for each seed

	check exercise.Check // the one that must catch a mutant
}

func (c Case) String() string {
	return strings.TrimSpace(c.Exercise + " " + string(c.Role) + " " + c.Name)
}

// Summary is the outcome of a whole run.
type Summary struct {
	Cases   []Case   // in teaching order, and then the mutants made by rule and the edited solutions
	Gaps    []string // what the mutants leave untested
	Margins []Margin
}

// OK reports whether every case went as expected and nothing is left untested.
func (s Summary) OK() bool {
	return len(s.Gaps) == 0 && !slices.ContainsFunc(s.Cases, func(c Case) bool { return len(c.Problems) > 0 })
}

// Run grades every case. A case that goes wrong is in the summary; the error is for what stops them all.
func Run(ctx context.Context, opts Options) (Summary, error) {
	if err := opts.validate(); err != nil {
		return Summary{}, err
	}
	var subjects []subject
	for _, e := range opts.Exercises {
		subjects = append(subjects, subjectsOf(opts.referenceOf(e), e)...)
	}
	if slow := slowSubjects(subjects, opts); opts.Slow {
		subjects = slow
	} else {
		subjects = slices.Concat(subjects, ruleSubjects(subjects), slow)
	}
	if opts.wants(Edited) && (opts.Name == "" || len(opts.Roles) > 0) {
		subjects = append(subjects, editedSubjects(subjects, opts)...)
	}
	subjects = slices.DeleteFunc(subjects, func(s subject) bool { return !opts.wants(s.role) || !strings.Contains(s.name, opts.Name) })
	if len(subjects) == 0 && opts.Name != "" {
		return Summary{}, fmt.Errorf("no mutant or second solution of these exercises has %q in its name", opts.Name)
	}
	cases, err := runAll(ctx, opts, subjects)
	if err != nil {
		return Summary{}, err
	}
	summary := Summary{Cases: cases}
	for _, e := range opts.Exercises {
		own := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.Exercise != e.ID })
		summary.Margins = append(summary.Margins, margins(e, own)...)
		if opts.wants(Mutant) && !opts.Slow && opts.Name == "" && opts.referenceOf(e) != "" {
			summary.Gaps = append(summary.Gaps, gaps(e, own, opts.Skip)...)
		}
	}
	return summary, nil
}

func runAll(ctx context.Context, opts Options, subjects []subject) ([]Case, error) {
	session, err := opts.open(ctx)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	cases := make([]Case, len(subjects))
	var reporting sync.Mutex
	var group errgroup.Group
	group.SetLimit(2) // one family is built while another is graded
	for _, family := range byFamily(subjects) {
		group.Go(func() error {
			attempts := prepare(ctx, session, opts, subjects, family)
			inParallel(session, family, func(i int) {
				if cases[i] = subjects[i].run(ctx, attempts[i], opts); ctx.Err() == nil && opts.Progress != nil {
					reporting.Lock()
					defer reporting.Unlock()
					opts.Progress(cases[i])
				}
			})
			return context.Cause(ctx)
		})
	}
	return cases, group.Wait()
}

// byFamily gives the indices of each family's subjects.
func byFamily(subjects []subject) (families [][]int) {
	for i, s := range subjects {
		at := slices.IndexFunc(families, func(family []int) bool { return subjects[family[0]].exercise.Family == s.exercise.Family })
		if at < 0 {
			at, families = len(families), append(families, nil)
		}
		families[at] = append(families[at], i)
	}
	return families
}

// prepare loads the subjects of a family and builds them together. Their attempts have their indices.
func prepare(ctx context.Context, session *grader.Session, opts Options, subjects []subject, family []int) []*grader.Attempt {
	inParallel(session, family, func(i int) {
		if s := &subjects[i]; s.tune != nil && s.runs(opts) {
			s.submission, s.broken = s.tune(ctx, session)
		}
	})
	running := slices.DeleteFunc(slices.Clone(family), func(i int) bool { return !subjects[i].runs(opts) })
	attempts := make([]*grader.Attempt, len(subjects))
	inParallel(session, running, func(i int) { attempts[i] = session.Load(ctx, subjects[i].submission, subjects[i].exercise) })
	var needs []grader.Need
	for _, i := range running {
		needs = append(needs, subjects[i].need(attempts[i], opts))
	}
	session.BuildTogether(ctx, needs)
	return attempts
}

func inParallel(session *grader.Session, indices []int, do func(int)) {
	var group errgroup.Group
	group.SetLimit(session.Cores() + 1) // one is always between two children
	for _, i := range indices {
		group.Go(func() error { do(i); return nil })
	}
	_ = group.Wait() // none fails
}

func (o Options) open(ctx context.Context) (*grader.Session, error) {
	if o.Sandbox {
		return grader.OpenSandboxed(ctx)
	}
	return grader.Open(ctx)
}

func (o Options) validate() error {
	if err := o.plan(0, "").Validate(); err != nil {
		return err
	}
	needed := slices.ContainsFunc(o.Exercises, func(e exercise.Exercise) bool { return o.referenceOf(e) == o.Reference })
	if info, err := os.Stat(o.Reference); needed && (err != nil || !info.IsDir()) {
		return fmt.Errorf("%s: no such folder; give --reference the folder of solutions and mutants", o.Reference)
	}
	return nil
}

// referenceOf gives the folder with e's solutions and mutants. It is "" if e is a course's own and has none.
func (o Options) referenceOf(e exercise.Exercise) string {
	if own := assignments.OwnReference(o.Course, e.ID); own != "" || len(e.Own) > 0 && !source.Folder(o.Reference).Has(e.ID) {
		return own
	}
	return o.Reference
}

func (o Options) wants(role Role) bool { return len(o.Roles) == 0 || slices.Contains(o.Roles, role) }

// plan is the one for a case's grading of that index.
func (o Options) plan(index int, reference string) grader.Settings {
	return grader.Settings{Seed: max(o.FirstSeed, 1) + uint64(index), Effort: o.Effort, Skip: o.Skip, Reference: reference}
}
