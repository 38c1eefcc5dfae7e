package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"lockstep/assignments"
	"lockstep/checker/failure"
	"lockstep/checker/testjob"
	"lockstep/grader/internal/child"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/testrun"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// runTests is the check of an exercise that is graded by Go tests. Each is one promise.
func (a *Attempt) runTests(ctx context.Context, plan Settings) (report.Check, error) {
	began, tests := time.Now(), a.exercise.Promises
	j := testjob.Job{Seed: plan.Seed, Effort: cmp.Or(plan.Effort, 1), Insist: true}
	if plan.replay != "" {
		test, run, err := a.readToken(plan.replay)
		if err != nil {
			return report.Check{}, err
		}
		tests, j.Replay, j.Prints, j.Unfold = []exercise.Promise{test}, run, true, plan.unfold
	}
	plan.tell(a.exercise, exercise.Tests, 0)
	verdicts, schedules, errs := make([]report.Promise, len(tests)), make([]int, len(tests)), make([]error, len(tests))
	var group errgroup.Group
	group.SetLimit(a.session.cores)
	for i, test := range tests {
		group.Go(func() error {
			verdicts[i], schedules[i], errs[i] = a.judgeTest(ctx, plan, test, j)
			return nil
		})
	}
	_ = group.Wait() // the first error in the tests' order counts, whichever came first
	if err := cmp.Or(errs...); err != nil {
		return report.Check{}, err
	}
	check := report.Promised(exercise.Tests, verdicts)
	check.Seconds, check.Reason = time.Since(began).Round(time.Millisecond).Seconds(), unjudged(verdicts)
	for _, n := range schedules {
		check.Schedules += n
	}
	return check, nil
}

// unjudged says why some tests keep their points without a pass.
func unjudged(verdicts []report.Promise) string {
	names := map[report.Status][]string{}
	for _, v := range verdicts {
		names[v.Status] = append(names[v.Status], v.Name)
	}
	if free := names[report.Inconclusive]; len(free) > 0 {
		return "the reference skips " + strings.Join(free, ", ") + " too"
	} else if hidden := len(names[report.Skip]); hidden > 0 {
		return english.Count(hidden, "hidden test") + " will run when your course grades this"
	}
	return ""
}

func (a *Attempt) judgeTest(ctx context.Context, plan Settings, test exercise.Promise, j testjob.Job) (verdict report.Promise, schedules int, err error) {
	verdict, j.Name = report.Promise{Name: test.Name(), Status: report.Pass}, test.Name()
	if !hasTest(a.exercise, test) {
		verdict.Status = report.Skip
		return verdict, 0, nil
	}
	starter, tests := mindsTheClock(a.exercise, test)
	j.Hostile, j.Untimed = !starter && !tests, !starter && tests
	result, err := a.runTest(ctx, test, j)
	switch {
	case err != nil:
		return verdict, 0, err
	case result.Status == testjob.Fail && result.Finding != nil:
		verdict.Status, verdict.Finding = report.Fail, a.named(test, result.Finding)
	case result.Status != testjob.Pass && result.Status != testjob.Skip:
		return verdict, 0, fmt.Errorf("%s: %s", j.Name, result.Reason)
	case len(skips(result, j.Name)) > 0:
		verdict.Status, verdict.Finding, err = a.judgeSkip(ctx, plan.Reference, test, j, result)
	}
	if test.Hidden && verdict.Finding != nil && j.Replay == "" { // only staff can replay it
		conceal(verdict.Finding, test.Name(), a.exercise)
	}
	return verdict, result.Schedules, err
}

// skips names the test, or those of its subtests, that some schedule has skipped.
func skips(result testjob.Result, test string) []string {
	if result.Status == testjob.Skip {
		return []string{test}
	}
	return result.Skipped
}

// judgeSkip lets a test keep its points only if the reference skips as much.
func (a *Attempt) judgeSkip(ctx context.Context, reference string, test exercise.Promise, j testjob.Job, result testjob.Result) (report.Status, *report.Finding, error) {
	excused, err := a.skipsOf(ctx, reference, test, j)
	if err != nil { // which would quote the reference
		return "", nil, fmt.Errorf("the course's reference cannot be graded; `lockstep selftest %s` shows why", a.exercise.ID)
	}
	skipped := slices.DeleteFunc(slices.Clone(skips(result, j.Name)), func(name string) bool { return slices.Contains(excused, name) })
	if len(skipped) == 0 {
		return report.Inconclusive, nil, nil
	}
	if result.Uncontrolled && isTest(a.exercise, result.File) && a.exercise.Hides(result.File) {
		result.Reason = "The scheduler has lost control of it." // the compiler's words could quote it
	}
	message := strings.Join(skipped, ", ") + " was skipped, so this test earns nothing."
	if result.Reason != "" {
		message += " " + failure.Sentence(result.Reason)
	}
	return report.Fail, a.named(test, &report.Finding{Kind: report.KindRule, Title: "skipped", Site: result.Site, Message: message}), nil
}

// control is one test of a reference.
type control struct {
	exercise, solution, test string // the first two as hashes
	seed                     uint64
	effort                   float64
}

// skipsOf is [skips] for the solution in a folder, if there is one.
func (a *Attempt) skipsOf(ctx context.Context, reference string, test exercise.Promise, j testjob.Job) ([]string, error) {
	if reference == "" || j.Replay != "" {
		return nil, nil
	}
	solution, found, err := Capture(reference, a.exercise)
	if !found {
		return nil, err
	}
	key := control{Snapshot{Files: a.exercise.Own}.Hash(), solution.Hash(), j.Name, j.Seed, j.Effort}
	if known, ok := a.session.controls.Load(key); ok {
		return known.([]string), nil
	}
	theirs := a.session.LoadSnapshot(ctx, solution, a.exercise)
	defer theirs.Close()
	if theirs.problem != nil {
		return nil, theirs.problem
	}
	result, err := theirs.runTest(ctx, test, j)
	if err != nil || result.Status == testjob.Error {
		return nil, cmp.Or(err, errors.New(result.Reason))
	}
	a.session.controls.Store(key, skips(result, j.Name))
	return skips(result, j.Name), nil
}

// named makes a finding say which test it is of.
func (a *Attempt) named(test exercise.Promise, f *report.Finding) *report.Finding {
	if f.Kind == failure.Assertion {
		f.Title = "failed"
	}
	f.Title = test.Name() + ": " + cmp.Or(f.Title, string(f.Kind))
	if run, err := failure.ParseToken(f.Replay); f.Replay != "" && err == nil {
		f.Replay = job.Token{Exercise: a.exercise.ID, Check: exercise.Tests, Run: append([]byte(test.Name()+"\n"), run...)}.String()
	}
	return f
}

func (a *Attempt) readToken(text string) (test exercise.Promise, run string, err error) {
	token, err := job.ParseToken(text)
	name, data, _ := strings.Cut(string(token.Run), "\n")
	switch i := slices.IndexFunc(a.exercise.Promises, func(p exercise.Promise) bool { return p.Name() == name }); {
	case err != nil || i < 0 || data == "":
		return test, "", failure.ErrBadToken
	case !hasTest(a.exercise, a.exercise.Promises[i]):
		return test, "", fmt.Errorf("%s is hidden, so only your instructor can replay it", name)
	default:
		return a.exercise.Promises[i], failure.Token([]byte(data)), nil
	}
}

// runTest tries twice if the scheduler loses control, which a stalled disk can cause.
func (a *Attempt) runTest(ctx context.Context, test exercise.Promise, j testjob.Job) (testjob.Result, error) {
	result, err := a.tryTest(ctx, test, j)
	if err == nil && result.Uncontrolled {
		return a.tryTest(ctx, test, j)
	}
	return result, err
}

// tryTest gives the test a new folder, with a copy of the data and room for temporary files.
func (a *Attempt) tryTest(ctx context.Context, test exercise.Promise, j testjob.Job) (testjob.Result, error) {
	p, err := a.suite(ctx, test.Hidden)
	switch {
	case err != nil:
		return testjob.Result{}, err
	case p.Fault != nil && test.Hidden:
		return testjob.Result{Status: testjob.Fail, Finding: a.misfit()}, nil
	case p.Fault != nil:
		return testjob.Result{}, a.advised(p.Fault)
	case p.Skip != nil:
		return testjob.Uncontrolled(p.Skip.Site, p.Skip.Message), nil
	}
	release, err := a.session.occupy(ctx)
	if err != nil {
		return testjob.Result{}, err
	}
	defer release()
	data := exercise.Files{}
	for name, text := range givenFiles(a.exercise, test.Hidden).In(path.Join(a.exercise.ID, exercise.TestData)) {
		data[strings.TrimPrefix(name, a.exercise.ID+"/")] = text
	}
	folder, err := folderOf(data)
	if err != nil {
		return testjob.Result{}, err
	}
	defer folder.Remove() //nolint:errcheck // a later run sweeps what is left
	temp := filepath.Join(folder.Path, "tmp")
	if err := os.Mkdir(temp, 0o700); err != nil {
		return testjob.Result{}, err
	}
	config := a.session.configFor(job.Job{Check: exercise.Tests, Effort: j.Effort})
	config.Folder, config.Env = folder.Path, append(config.Env, "TMPDIR="+temp, "TMP="+temp, "TZ=UTC")
	result, err := testrun.Program{Binary: p.Binary, Config: config}.Run(ctx, j)
	if death, died := errors.AsType[*child.Death](err); died {
		if finding := explainDeath(death, death.Crash(), config.Limits); finding != nil {
			return testjob.Result{Status: testjob.Fail, Finding: finding}, nil
		}
	}
	return result, err
}

// misfit stands in for the compiler's complaint, which could quote a hidden test.
func (a *Attempt) misfit() *report.Finding {
	message := "Your code does not compile with the hidden tests, though the starter does. Keep all the starter's names and signatures."
	return &report.Finding{Kind: report.KindBuild, Title: "does not compile", Message: message + a.departures()}
}

// advised points from a compile error in a test, which a student cannot mend there, to its likely cause.
func (a *Attempt) advised(err error) error {
	fault, ok := errors.AsType[*source.Fault](err)
	if !ok || !isTest(a.exercise, fault.Finding.File) {
		return err
	}
	finding := fault.Finding // all the tests share the fault
	finding.Message += "\nThe starter compiles with this test, so keep all its names and signatures." + a.departures()
	return &source.Fault{Finding: finding}
}

func (a *Attempt) departures() string {
	if wanted := a.program.Departures(); len(wanted) > 0 {
		return " These are missing or differ:\n  " + strings.Join(wanted, "\n  ")
	}
	return ""
}

// quotable gives the files that a report may show: the student's own, and the tests that students have.
func (a *Attempt) quotable() exercise.Files {
	if !a.exercise.ByTests() {
		return a.program.Saved
	}
	files := exercise.Files{}
	for name, text := range a.exercise.Public().Own {
		if name = strings.TrimPrefix(name, assignments.Folder+"/"); isTest(a.exercise, name) {
			files[name] = text
		}
	}
	maps.Copy(files, a.program.Saved)
	return files
}
