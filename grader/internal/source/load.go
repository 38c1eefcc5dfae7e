package source

import (
	"errors"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/module"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Load reads the package in dir, such as "queues/lockfree", and the student's packages that it
// imports, and type-checks them. The error is [ErrMissing], a [*Fault], or not the student's.
//
// An import that is not [Importable] is never compiled. It is left for the rules to refuse.
func Load(s Submission, dir string) (*Program, error) {
	p, err := Parse(s, dir)
	if err != nil {
		return nil, err
	}
	return p, TypeCheck(p)
}

// Parse is [Load] without types. After an error, the program has only the files saved so far.
func Parse(s Submission, dir string) (*Program, error) { return parseInto(token.NewFileSet(), s, dir) }

func parseInto(fset *token.FileSet, s Submission, dir string) (*Program, error) {
	l := loader{submission: s, program: &Program{Fset: fset, Saved: map[string][]byte{}, own: s.own}}
	// Code that is given to be broken is read from the starter, whatever the submission's copy says.
	if flawed := path.Join(dir, exercise.FlawedFolder); Starters(s.own).Has(flawed) {
		given := loader{submission: Starters(s.own), program: l.program}
		if err := given.loadPackage(flawed); err != nil {
			return l.program, notTheStudents(err)
		}
	}
	return l.program, l.loadPackage(dir)
}

type loader struct {
	submission Submission
	program    *Program
	open       []string // the chain of imports that is being followed
	files      int
	bytes      int
}

func (l *loader) loadPackage(dir string) error {
	if slices.ContainsFunc(l.program.Packages, func(p *Package) bool { return p.Dir == dir }) {
		return nil
	}
	names, err := l.submission.goFiles(dir)
	if err != nil {
		return err
	}
	if l.files += len(names); l.files > maxFiles {
		return fault(report.KindLimit, "too many files", report.Site{File: names[0]},
			"This exercise has more than %d Go files, which is the limit.", maxFiles)
	}
	l.open = append(l.open, dir)
	pkg := &Package{Dir: dir}
	for _, name := range names {
		saved, err := readFile(l.submission.Files, name)
		if errors.Is(err, fs.ErrNotExist) || err == nil && !selected(name, saved) {
			continue
		} else if err != nil {
			return err
		}
		file, err := l.loadFile(name, saved)
		if err != nil {
			return err
		}
		pkg.Files = append(pkg.Files, file)
	}
	if len(pkg.Files) == 0 {
		return fault(report.KindBuild, "no file to build", report.Site{File: names[0], Line: 1},
			"No file in %s is left to build. Remove the //go:build lines, and any ending such as _windows.go from the names.", dir)
	}
	l.open = l.open[:len(l.open)-1]
	l.program.Packages = append(l.program.Packages, pkg)
	return nil
}

// loadFile loads the student's packages that a file imports, and points the imports at them.
func (l *loader) loadFile(name string, saved []byte) (*File, error) {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return nil, fault(report.KindBuild, "bad file name", report.Site{File: name},
			"The file name %q has a character that cannot be printed. Rename the file.", name)
	}
	if l.bytes += len(saved); l.bytes > maxTotalBytes {
		return nil, fault(report.KindLimit, "too much code", report.Site{File: name},
			"This exercise has more than %d MB of Go files, which is the limit.", maxTotalBytes>>20)
	}
	l.program.Saved[name] = saved
	text, draft := disarm(saved), token.NewFileSet()
	syntax, err := parse(draft, name, text)
	if err != nil {
		return nil, err
	}
	for _, spec := range slices.Backward(syntax.Imports) { // backwards, so that offsets stay true
		start, end := draft.Position(spec.Path.Pos()), draft.Position(spec.Path.End())
		imported, _ := strconv.Unquote(spec.Path.Value) // the parser has accepted it
		dir, own := l.submission.resolve(imported, path.Dir(name))
		if !own || imported == KitPath || Importable(imported) {
			continue
		}
		if err := l.follow(dir, report.Site{File: name, Line: start.Line}); err != nil {
			return nil, err
		}
		text = slices.Replace(text, start.Offset, end.Offset, []byte(strconv.Quote(path.Join(job.SubmissionPrefix, dir)))...)
	}
	syntax, err = parse(l.program.Fset, name, text)
	return &File{Path: name, Text: text, Syntax: syntax}, err
}

func (l *loader) follow(dir string, at report.Site) error {
	if i := slices.Index(l.open, dir); i >= 0 {
		return fault(report.KindBuild, "import cycle", at, "Packages may not import each other in a circle: %s imports %s.",
			strings.Join(l.open[i:], " imports "), dir)
	}
	if i := strings.LastIndex("/"+dir+"/", "/internal/"); i > 0 && !strings.HasPrefix(at.File, dir[:i]) {
		return fault(report.KindBuild, "bad import path", at, "Only code in %s may import the internal package %s. Move the package.", dir[:i], dir)
	}
	if module.CheckImportPath(path.Join(job.SubmissionPrefix, dir)) != nil || slices.Contains(strings.Split(dir, "/"), "vendor") {
		return fault(report.KindBuild, "bad import path", at, "Go cannot import a package from the folder %q. Rename the folder.", dir)
	}
	return l.loadPackage(dir)
}
