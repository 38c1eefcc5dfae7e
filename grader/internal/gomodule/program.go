package gomodule

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/grader/internal/rewrite"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

// The external tests and the main package lie under the package that they test, where they may import
// what is internal to it.
const (
	externalFolder = "lockstep_test"
	mainFolder     = "lockstep_main"
)

// testProgram is the executable of one package's tests.
type testProgram struct {
	*graph
	root     *listed
	rejected map[report.Site]string // see [rewrite.Ordinary]
}

// build fills in the tests and the binary of p.
func (t *testProgram) build(ctx context.Context, tools *toolchain.Toolchain, p *Package) (err error) {
	t.rejected = map[report.Site]string{}
	var found []tests
	for _, names := range [][]string{t.root.TestGoFiles, t.root.XTestGoFiles} {
		files, parseErr := t.parse(t.root, names)
		found, err = append(found, findTests(files)), cmp.Or(err, parseErr)
		p.Tests = append(p.Tests, found[len(found)-1].names...)
	}
	for err == nil && p.Tests != nil {
		var program toolchain.Program
		if program, err = t.assemble(found); err != nil {
			return err
		}
		binary, failed := tools.BuildProgram(ctx, program)
		if failed == nil {
			p.Binary = binary
			return nil
		}
		err = t.reject(failed, program.Main)
	}
	return err
}

// assemble checks and rewrites all that the tests import. The tests are the package's own, and then the external ones.
func (t *testProgram) assemble(found []tests) (toolchain.Program, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	root, suffix := t.root, " ["+t.root.ImportPath+".test]"
	tested := []*listed{cmp.Or(t.packages[root.ImportPath+suffix], root)}
	importPaths := []string{root.ImportPath}
	isCommand := root.Name == "main"
	if external := t.packages[root.ImportPath+"_test"+suffix]; external != nil {
		isCommand = isCommand && !slices.Contains(external.Imports, tested[0].ImportPath)
		tested, importPaths = append(tested, external), append(importPaths, path.Join(root.ImportPath, externalFolder))
	}
	if len(tested) > 1 && len(tested[0].GoFiles)+len(tested[0].CgoFiles) == 0 { // a folder of external tests alone
		tested, importPaths, found, isCommand = tested[1:], importPaths[1:], found[1:], false
	}
	program := toolchain.Program{Modules: map[string]toolchain.Module{}, Main: path.Join(root.ImportPath, mainFolder)}
	if isCommand {
		program.Main = root.ImportPath
	}
	added := map[*listed]bool{}
	for _, l := range tested {
		if err := t.check(l); err != nil {
			return program, err
		}
		if err := t.add(program, l, added); err != nil {
			return program, err
		}
	}
	if main := t.packages[root.ImportPath+".test"]; main != nil && main.Error != nil {
		return program, buildFault(report.Site{}, main.complaint()) // such as a test with the wrong signature
	} else if main != nil {
		program.Settings = main.DefaultGODEBUG
	}
	program.Modules[root.Module.Path].Files[path.Join(".", strings.TrimPrefix(program.Main, root.Module.Path), "main.go")] =
		mainFile(program.Main, filepath.ToSlash(root.Module.Dir), importPaths, found)
	return program, nil
}

// add puts l and what it imports into the program.
func (t *testProgram) add(program toolchain.Program, l *listed, added map[*listed]bool) error {
	if l == nil || added[l] || !t.rewritten[l.path()] {
		return nil
	}
	added[l] = true
	for _, name := range l.Imports {
		if err := t.add(program, t.packages[name], added); err != nil {
			return err
		}
	}
	if _, ok := program.Modules[l.Module.Path]; !ok {
		program.Modules[l.Module.Path] = toolchain.Module{Go: l.language(), Files: map[string][]byte{}}
	}
	files, folder := program.Modules[l.Module.Path].Files, l.inModule(".")
	if l.isExternalTest() {
		folder = path.Join(folder, externalFolder)
	}
	for _, name := range slices.Concat(l.SFiles, l.HFiles, l.SysoFiles, l.EmbedFiles) {
		text, err := os.ReadFile(filepath.Join(l.Dir, name))
		if err != nil {
			return err
		}
		files[path.Join(folder, name)] = text
	}
	texts, err := t.rewrite(l, l.path() == program.Main)
	for i, text := range texts {
		// A number keeps the order of the files, and has no ending for the go command to read.
		files[path.Join(folder, fmt.Sprintf("lockstep%04d.go", i))] =
			fmt.Appendf(nil, "//go:build %s\n\n//line %s:1:1\n%s", toolchain.Language, t.nameAtRunTime(l, l.checked.Files[i]), text)
	}
	return err
}

// nameAtRunTime makes sites of the lines of the tested module, and of no others.
func (t *testProgram) nameAtRunTime(l *listed, file *source.File) string {
	if l.Module.Path == t.root.Module.Path {
		return toolchain.Root + failure.SourceRoot + strings.TrimPrefix(file.Path, l.Module.Path+"/")
	}
	return toolchain.Root + dependencyRoot + file.Path
}

const dependencyRoot = "lockstep/dependency/"

func (t *testProgram) rewrite(l *listed, isMain bool) (texts [][]byte, err error) {
	pkg := rewrite.Ordinary{Fset: t.fset, Package: l.checked, Name: l.Name, IsRewritten: func(path string) bool { return t.rewritten[path] }}
	if l.Name == "main" && !isMain {
		pkg.Name = "main_" // or nothing could import it
	}
	for site := range t.rejected {
		if slices.ContainsFunc(l.checked.Files, func(f *source.File) bool { return f.Path == site.File }) {
			pkg.Rejected = t.rejected
		}
	}
	if pkg.Rejected == nil && l.rewritten != nil {
		return l.rewritten, nil
	}
	if texts, err = pkg.Files(); err != nil {
		return nil, &refusal{Reason{Message: "Lockstep " + err.Error() + "."}}
	}
	if pkg.Rejected == nil {
		l.rewritten = texts
	}
	return texts, nil
}
