package work

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing/fstest"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// limbo is where the source of unread work lies, until somebody says which exercise it is.
const limbo = "unread/work"

// view is a submission made of some of a tree's files.
type view struct {
	files   fstest.MapFS
	outside map[string]bool
}

func (v view) Open(name string) (fs.File, error) {
	if v.outside[name] {
		return nil, source.LinkOut(name)
	}
	return v.files.Open(name)
}

// module gives the folder from which a piece's imports of the student's own packages start.
func (f *finder) module(p *piece) string {
	if p.evidence == byPath {
		return p.top()
	}
	for dir := p.dir; ; dir = path.Dir(dir) {
		if _, declared := f.files[path.Join(dir, "go.mod")]; declared || slices.ContainsFunc(p.imports, func(imported string) bool {
			rest, own := below(source.DefaultModule, imported)
			return own && f.hasFolder(path.Join(dir, rest))
		}) {
			return dir
		}
		if dir == "." {
			return p.dir
		}
	}
}

func (f *finder) hasFolder(dir string) bool {
	for name := range f.files {
		if holds(dir, name) {
			return true
		}
	}
	return false
}

// capture takes the snapshot of a piece as if it lay in an exercise's folder.
func (f *finder) capture(p *piece, e exercise.Exercise) (source.Snapshot, error) {
	target := e.ID
	v := view{fstest.MapFS{}, map[string]bool{}}
	show := func(name, as string) {
		v.files[as], v.outside[as] = &fstest.MapFile{Data: f.files[name].data}, f.files[name].outside
	}
	module := f.module(p)
	for name, file := range f.files {
		if as, inside := below(module, name); inside && (isSource(name) || file.outside) && path.Dir(as) != target && !holds(as, target) {
			show(name, as)
		}
	}
	for name := range f.files { // the packages below it move with it
		if rest, inside := below(p.dir, name); inside && p.evidence == byPath && isSource(name) && (strings.Contains(rest, "/") || rest == "go.mod") {
			show(name, path.Join(target, rest))
		}
	}
	for _, name := range p.files {
		show(name, path.Join(target, path.Base(name)))
	}
	return source.CaptureFrom(v, e)
}

// Adopt gives unread source as work on an exercise, in that exercise's folder and package.
func Adopt(unread source.Snapshot, e exercise.Exercise) (source.Snapshot, error) {
	if unread.Refusal != nil {
		return source.Snapshot{}, errors.New(unread.Refusal.Message)
	}
	files := fstest.MapFS{}
	for name, text := range unread.Files {
		if rest, inside := below(limbo, name); inside && strings.Contains(rest, "/") {
			name = path.Join(e.ID, rest)
		} else if inside {
			name, text = path.Join(e.ID, rest), inPackage(text, e.Package())
		}
		files[name] = &fstest.MapFile{Data: text}
	}
	snapshot, err := source.CaptureFrom(files, e)
	if errors.Is(err, source.ErrMissing) {
		err = fmt.Errorf("it holds no Go source for %s", e.ID)
	}
	return snapshot, err
}

func inPackage(text []byte, name string) []byte {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", text, parser.PackageClauseOnly)
	if err != nil {
		return text
	}
	return slices.Concat(text[:fset.Position(syntax.Name.Pos()).Offset], []byte(name), text[fset.Position(syntax.Name.End()).Offset:])
}
