package grader

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"testing/fstest"

	"lockstep/assignments"
	"lockstep/grader/install"
	"lockstep/grader/internal/gomodule"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
	"lockstep/internal/scratch"
)

// suites are an attempt's programs of Go tests. The hidden tests have their own, so that the others
// are built just as in a student's copy, and stand if the hidden ones do not compile.
type suites struct{ shown, hidden suite }

// suite is built when it is first needed.
type suite struct {
	mu    sync.Mutex
	built *gomodule.Package
}

func (s *suites) remove() {
	for _, p := range []*gomodule.Package{s.shown.built, s.hidden.built} {
		if p != nil && p.Binary != "" {
			_ = os.Remove(p.Binary) // closing the session tries again
		}
	}
}

// givenFiles are the tests and data of the exercise, by their paths in a submission.
func givenFiles(e exercise.Exercise, hidden bool) exercise.Files {
	if !hidden {
		e = e.Public()
	}
	given := exercise.Files{}
	for name, text := range e.Own.In(path.Join(assignments.Folder, e.ID)) {
		if name = strings.TrimPrefix(name, assignments.Folder+"/"); isTest(e, name) || strings.HasPrefix(name, path.Join(e.ID, exercise.TestData)+"/") {
			given[name] = text
		}
	}
	return given
}

func isTest(e exercise.Exercise, name string) bool {
	return path.Dir(name) == e.ID && strings.HasSuffix(name, "_test.go")
}

// hasTest reports whether this copy of the exercise can run a test. A student's lacks the hidden ones.
func hasTest(e exercise.Exercise, test exercise.Promise) bool {
	return !test.Hidden || len(e.Public().Own) < len(e.Own)
}

// mindsTheClock reports whether the starter imports package time, and whether any test that is built with this one
// does. Code that has no such reason to count on a sleep or a time-out may not, or it could sleep its way round a race.
func mindsTheClock(e exercise.Exercise, test exercise.Promise) (starter, tests bool) {
	if !test.Hidden {
		e = e.Public()
	}
	dir := path.Join(assignments.Folder, e.ID)
	for name, text := range e.Own.In(dir) {
		if path.Dir(name) != dir || path.Ext(name) != ".go" {
			continue
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		if err == nil && slices.ContainsFunc(syntax.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"time"` }) {
			inTest := strings.HasSuffix(name, "_test.go")
			starter, tests = starter || !inTest, tests || inTest
		}
	}
	return starter, tests
}

// suite gives the program that holds the shown tests, or all. A Fault in it is the student's.
func (a *Attempt) suite(ctx context.Context, hidden bool) (*gomodule.Package, error) {
	s := &a.suites.shown
	if hidden {
		s = &a.suites.hidden
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.built != nil {
		return s.built, nil
	}
	p, err := a.buildSuite(ctx, hidden)
	if err == nil && p.Fault != nil {
		starter := a.session.Load(ctx, source.Starters(a.exercise.Own), a.exercise)
		defer starter.Close()
		if err = starter.fitsSuite(ctx, hidden); err == nil {
			p, err = a.buildSuite(ctx, hidden) // a module may have failed to download
		} else if hidden { // the compiler may have quoted a hidden test, and an error can reach a student
			err = fmt.Errorf("the starter does not build with the hidden tests; `lockstep selftest %s` shows why", a.exercise.ID)
		}
	}
	if err != nil {
		return nil, err
	}
	s.built = p
	return p, nil
}

// compileTests is [Attempt.Compile] for a starter that is graded by tests.
func (a *Attempt) compileTests(ctx context.Context) error {
	for _, hidden := range []bool{false, true} {
		if slices.ContainsFunc(a.exercise.Promises, func(p exercise.Promise) bool { return p.Hidden == hidden }) {
			if err := a.fitsSuite(ctx, hidden); err != nil {
				return err
			}
		}
	}
	return nil
}

// fitsSuite builds a starter with the tests. Whatever is wrong then is the instructor's to mend.
func (a *Attempt) fitsSuite(ctx context.Context, hidden bool) error {
	err := a.problem
	if err == nil {
		var p *gomodule.Package
		if p, err = a.buildSuite(ctx, hidden); err != nil {
			return err
		}
		_ = os.Remove(p.Binary) // there may be none
		if err = p.Fault; p.Skip != nil {
			return fmt.Errorf("%s/%s: its tests cannot run under the scheduler: %s", assignments.Folder, a.exercise.ID, p.Skip.Message)
		}
	}
	fault, ok := errors.AsType[*source.Fault](err)
	if !ok {
		return err
	}
	place := fmt.Sprintf("%s:%d", fault.Finding.File, fault.Finding.Line)
	if a.exercise.Own[path.Join(assignments.Folder, fault.Finding.File)] == nil {
		place = path.Join(a.exercise.ID, assignments.DefinitionFile)
	}
	advice := ""
	if message := fault.Finding.Message; strings.Contains(message, "go get") || strings.Contains(message, "go mod") {
		advice = fmt.Sprintf("\nRun that in the folder %s, whose go.mod must begin with `module %s`.", assignments.Folder, source.DefaultModule)
	}
	return fmt.Errorf("%s/%s: a mistake in the course's exercise, and no fault of the submission: %s%s", assignments.Folder, place, fault.Finding.Message, advice)
}

func (a *Attempt) buildSuite(ctx context.Context, hidden bool) (_ *gomodule.Package, err error) {
	defer contain(&err)
	release, err := a.session.occupy(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	files, err := a.module(hidden)
	if err != nil {
		return nil, err
	}
	folder, err := folderOf(files)
	if err != nil {
		return nil, err
	}
	defer folder.Remove() //nolint:errcheck // a later run sweeps what is left
	packages, err := gomodule.Build(ctx, a.session.tools, gomodule.Request{Dir: folder.Path, Patterns: []string{"./" + a.exercise.ID}})
	switch {
	case errors.Is(err, process.ErrMemory) || errors.Is(err, process.ErrCPU):
		return nil, tooHardToBuild("Compiling", err, a.session.tools.Limits)
	case err != nil:
		return nil, err
	case len(packages) != 1:
		return nil, fmt.Errorf("%s/%s has no test that this machine would build", assignments.Folder, a.exercise.ID)
	}
	return &packages[0], nil
}

// module is a student's repository with nothing of theirs but the solution.
func (a *Attempt) module(hidden bool) (exercise.Files, error) {
	e := a.exercise
	module := install.Module{Mod: e.Own[assignments.ModuleFile], Sum: e.Own[assignments.SumFile]}
	module, err := module.Named(source.DefaultModule)
	if err != nil {
		return nil, fmt.Errorf("%s/%w", assignments.Folder, err)
	}
	files, err := install.Files(module)
	if err != nil {
		return nil, err
	}
	given := givenFiles(e, hidden)
	var tests [][]byte
	for name, text := range given {
		if isTest(e, name) {
			tests = append(tests, text)
		}
	}
	solution := a.program.Beside(tests)
	if err := a.wrapAsides(solution); err != nil {
		return nil, err
	}
	maps.Copy(files, solution)
	maps.Copy(files, given)
	if a.untouched { // so that it shows whether all can be had that a solution may import
		text := []byte("package " + e.Package() + "\n")
		for _, name := range e.Imports {
			text = fmt.Appendf(text, "import _ %q\n", name)
		}
		files[path.Join(e.ID, "lockstep_imports.go")] = text
	}
	return files, nil
}

// folderOf makes a temporary folder with some files, which the caller must remove.
func folderOf(files exercise.Files) (*scratch.Folder, error) {
	folder, err := scratch.New()
	if err != nil {
		return nil, err
	}
	tree := fstest.MapFS{}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: text}
	}
	if err := os.CopyFS(folder.Path, tree); err != nil {
		return nil, errors.Join(err, folder.Remove())
	}
	return folder, nil
}
