package gomodule

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
)

// A file goes by its module's path and its own path in that, wherever it lies.
func (l *listed) fileName(name string) string { return path.Join(l.Module.Path, l.inModule(name)) }

// relative makes a site in the module of l relative to that.
func (l *listed) relative(site report.Site) report.Site {
	site.File = strings.TrimPrefix(site.File, l.Module.Path+"/")
	return site
}

// parse reads the files of l. It returns those that it could make sense of, even with an error.
func (g *graph) parse(l *listed, names []string) (files []*source.File, err error) {
	for _, name := range names {
		text, readErr := os.ReadFile(filepath.Join(l.Dir, name))
		if readErr != nil {
			return nil, readErr
		}
		file := &source.File{Path: l.fileName(name), Text: bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))}
		var syntaxErr error
		file.Syntax, syntaxErr = parser.ParseFile(g.fset, file.Path, file.Text, parser.ParseComments|parser.SkipObjectResolution)
		if list, ok := errors.AsType[scanner.ErrorList](syntaxErr); ok && err == nil {
			err = buildFault(report.Site{File: file.Path, Line: list[0].Pos.Line}, list[0].Msg)
		}
		files = append(files, file)
	}
	return files, err
}

// check fills in the types of l and of all that it imports.
func (g *graph) check(l *listed) error {
	if l.checked == nil && l.fault == nil {
		l.fault = buildFault(report.Site{}, "import cycle through "+l.path())
		l.checked, l.fault = g.checkAfresh(l)
	}
	return l.fault
}

func (g *graph) checkAfresh(l *listed) (*source.Package, error) {
	if l.Module == nil {
		return nil, buildFault(report.Site{}, cmp.Or(l.complaint(), l.ImportPath+" is in no module"))
	}
	files, err := g.parse(l, slices.Concat(l.GoFiles, l.CgoFiles))
	switch {
	case err != nil:
		return nil, err
	case l.Error != nil:
		return nil, buildFault(l.errorSite(), l.complaint())
	case len(l.CgoFiles) > 0:
		file := files[len(l.GoFiles)]
		return nil, &refusal{Reason{g.importSite(file, "C"), "Package " + l.path() + " uses cgo, which cannot be rewritten."}}
	}
	if err := g.checkImports(l, files); err != nil {
		return nil, err
	}
	pkg := &source.Package{Files: files, Info: source.NewInfo()}
	var syntax []*ast.File
	for _, file := range files {
		syntax = append(syntax, file.Syntax)
	}
	config := types.Config{
		GoVersion: "go" + l.language(), Sizes: types.SizesFor("gc", runtime.GOARCH),
		Importer: importsOf{g, l}, IgnoreFuncBodies: !g.rewritten[l.path()],
	}
	pkg.Types, err = config.Check(l.path(), g.fset, syntax, pkg.Info)
	if complaint, ok := errors.AsType[types.Error](err); ok {
		at := g.fset.PositionFor(complaint.Pos, false)
		return nil, buildFault(report.Site{File: at.Filename, Line: at.Line}, complaint.Msg)
	}
	return pkg, err
}

// checkImports blames the line of an import for a fault that has no line of its own.
func (g *graph) checkImports(l *listed, files []*source.File) error {
	for _, name := range l.Imports {
		imported := g.packages[name]
		if imported == nil || imported.Standard && imported.Error == nil {
			continue
		}
		err := g.check(imported)
		if fault, ok := errors.AsType[*source.Fault](err); ok && fault.Finding.File == "" {
			for _, file := range files {
				if site := g.importSite(file, imported.path()); site.Line > 0 {
					return buildFault(site, fault.Finding.Message)
				}
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *graph) importSite(file *source.File, importPath string) report.Site {
	for _, spec := range file.Syntax.Imports {
		if imported, _ := strconv.Unquote(spec.Path.Value); imported == importPath {
			return report.Site{File: file.Path, Line: g.fset.PositionFor(spec.Pos(), false).Line}
		}
	}
	return report.Site{}
}

// language is the version of Go that the package is written in.
func (l *listed) language() string { return cmp.Or(l.Module.GoVersion, "1.16") }

func (l *listed) complaint() string {
	if l.Error == nil {
		return ""
	}
	return strings.TrimSpace(l.Error.Err)
}

var position = regexp.MustCompile(`([^/\\]+\.go):(\d{1,9})`)

// errorSite is the line that go list complains of, if it is one of the package's own.
func (l *listed) errorSite() report.Site {
	match := position.FindStringSubmatch(l.Error.Pos)
	if match == nil || !slices.Contains(l.GoFiles, match[1]) {
		return report.Site{}
	}
	line, _ := strconv.Atoi(match[2]) // at most nine digits
	return report.Site{File: l.fileName(match[1]), Line: line}
}

func buildFault(at report.Site, message string) error {
	return &source.Fault{Finding: report.Finding{Kind: report.KindBuild, Title: "does not compile", Site: at, Message: message}}
}

// importsOf finds the packages that one package imports, which have been checked.
type importsOf struct {
	*graph
	importer *listed
}

func (i importsOf) Import(path string) (*types.Package, error) {
	switch l := i.packages[cmp.Or(i.importer.ImportMap[path], path)]; {
	case l == nil:
		return nil, fmt.Errorf("go list does not know %s", path)
	case l.Standard:
		return i.standard.Import(path)
	case l.checked == nil:
		return nil, l.fault
	default:
		return l.checked.Types, nil
	}
}
