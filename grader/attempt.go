package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Attempt is one exercise of one submission. It is read once and built at most once in each mode,
// however often it is graded.
type Attempt struct {
	session  *Session
	exercise exercise.Exercise
	program  *source.Program
	// problem is why it cannot be run: [source.ErrMissing], a [*source.Fault], or an error of ours.
	problem   error
	absence   string // why it is missing, if there is more to say than that
	untouched bool
	binaries  [modes]binary
	suites    suites // in their place, if it is graded by tests
}

// Load reads an exercise and applies the checks that need no child. Grade reports what they found.
// The caller should call Close.
func (s *Session) Load(ctx context.Context, submission source.Submission, e exercise.Exercise) *Attempt {
	a := &Attempt{session: s, exercise: e}
	a.problem = a.load(ctx, submission)
	return a
}

func (a *Attempt) load(ctx context.Context, submission source.Submission) (err error) {
	defer contain(&err)
	release, err := a.session.occupy(ctx)
	if err != nil {
		return err
	}
	defer release()
	if a.program, err = source.Parse(submission.Given(a.exercise.Own), a.exercise.ID); err != nil {
		return err
	}
	a.untouched = a.program.Untouched()
	if err := checkFamily(a.exercise); err != nil {
		return err
	}
	if err := a.program.CheckPackageName(); err != nil {
		return err
	}
	if err := (rehearsal{a.exercise, a.program.Bundle()}).run(ctx, a.session.rehearsalLimits); err != nil {
		return err
	}
	return analyse(a.program, a.exercise, a.session.rules)
}

// ruleBook is the type of rules.Check.
type ruleBook func(*source.Program, exercise.Exercise) *report.Finding

// analyse checks types, signatures and rules.
func analyse(p *source.Program, e exercise.Exercise, rules ruleBook) (err error) {
	defer contain(&err)
	if err := source.TypeCheck(p); err != nil {
		return err
	}
	var mismatch error
	if !e.ByTests() { // whose build has the last word
		mismatch = p.CheckSignatures()
	}
	if mismatch == nil || p.PartlyTyped() {
		if finding := rules(p, e); finding != nil {
			return &source.Fault{Finding: *finding}
		}
	}
	return mismatch
}

// contain turns a panic of ours into an error, so that one odd exercise cannot end the others.
func contain(err *error) {
	if value := recover(); value != nil {
		*err = fmt.Errorf("the grader crashed: %v", value)
	}
}

// Grade runs the checks that the plan leaves in.
func (a *Attempt) Grade(ctx context.Context, plan Settings) report.Exercise {
	if errors.Is(a.problem, source.ErrMissing) {
		return report.Absent(a.exercise, cmp.Or(a.absence, "there are no Go files in "+a.exercise.ID))
	}
	if a.untouched {
		return report.Absent(a.exercise, "the starter is untouched")
	}
	results, err := verdicts{}, a.problem
	if err == nil {
		results, err = a.runChecks(ctx, plan)
	}
	if fault, ok := errors.AsType[*source.Fault](err); ok {
		results = stoppedAtGate(fault.Finding)
	} else if err != nil {
		return report.Ungraded(a.exercise, printable(err.Error(), maxMessage))
	}
	checks := results.list(a.exercise, plan)
	for i := range checks {
		a.present(&checks[i])
		if checks[i].Name == exercise.Build {
			checks[i].Go = a.session.tools.Version()
		}
	}
	return report.Scored(a.exercise, checks)
}

func stoppedAtGate(finding report.Finding) verdicts {
	if finding.Kind == report.KindRule {
		return verdicts{exercise.Build: {Status: report.Pass}, exercise.Rules: {Status: report.Fail, Finding: &finding}}
	}
	return verdicts{exercise.Build: {Status: report.Fail, Finding: &finding}}
}
