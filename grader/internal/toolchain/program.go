package toolchain

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/version"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

// Program is made of packages from any modules, beside our own embedded ones. Nothing of it is fetched
// or read from elsewhere, and Go's build cache knows its packages by their text alone.
type Program struct {
	Modules  map[string]Module // by path
	Main     string            // an import path
	Settings string            // the defaults of GODEBUG
}

// Module holds as much of a module as a program needs.
type Module struct {
	Go    string            // as in go.mod
	Files map[string][]byte // by their paths in the module
}

// IsEngine reports whether the package is one that a [Program] takes from the embedded source, or that
// those import.
func IsEngine(importPath string) bool {
	return slices.ContainsFunc([]string{
		"lockstep/assignments/kit", "lockstep/checker", "lockstep/families", "lockstep/hardware", "lockstep/stress", porcupine,
	}, func(root string) bool { return strings.HasPrefix(importPath+"/", root+"/") })
}

// BuildProgram returns the path of the executable, which lasts until it is removed or t is closed.
// Its error has all the compiler's complaints about the first packages that fail.
func (t *Toolchain) BuildProgram(ctx context.Context, p Program) (string, error) {
	dir, err := os.MkdirTemp(t.dir, "program-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	if err := p.write(dir); err != nil {
		return "", err
	}
	binary := dir + ".test" // some code tells from os.Args[0] that it is being tested
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	args := []string{"-ldflags=-s -w", "-o", binary}
	for modulePath := range p.Modules {
		if modulePath != "lockstep" { // whose packages are compiled as for any child
			args = append(args, "-gcflags="+modulePath+"/...=-e -dwarf=false")
		}
	}
	env, err := t.overlayCache(ctx, dir, p.sharedImports, false, nil)
	if err == nil {
		_, err = t.compile(ctx, dir, env, "build", append(args, p.Main)...)
	}
	return binary, err
}

// write makes dir the module lockstep, with a folder in place of each other module.
func (p Program) write(dir string) error {
	own, err := ownModule()
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for i, modulePath := range slices.Sorted(maps.Keys(p.Modules)) {
		m, folder := p.Modules[modulePath], "./modules/"+strconv.Itoa(i)
		if modulePath == "lockstep" {
			folder = "."
		}
		for name, text := range m.Files {
			files[path.Join(folder, name)] = text
		}
		if folder != "." {
			files[path.Join(folder, "go.mod")] = fmt.Appendf(nil, "module %s\n\ngo %s\n", modfile.AutoQuote(modulePath), m.Go)
			_, major, _ := module.SplitPathVersion(modulePath)
			own.AddNewRequire(modulePath, cmp.Or(module.PathMajorPrefix(major), "v0")+".0.0", false)
			err = errors.Join(err, own.AddReplace(modulePath, "", folder, ""))
		}
		if version.Compare("go"+m.Go, "go"+own.Go.Version) > 0 {
			err = errors.Join(err, own.AddGoStmt(m.Go))
		}
	}
	for setting := range strings.SplitSeq(p.Settings, ",") {
		if key, value, ok := strings.Cut(setting, "="); ok {
			err = errors.Join(err, own.AddGodebug(key, value))
		}
	}
	if err := errors.Join(err, addEngines(files)); err != nil {
		return err
	}
	return errors.Join(writeModule(dir, own), writeFiles(dir, files))
}

// sharedImports lists what p imports from outside the module of its main package.
func (p Program) sharedImports() []string {
	var own string
	for modulePath := range p.Modules {
		if strings.HasPrefix(p.Main+"/", modulePath+"/") && len(modulePath) > len(own) {
			own = modulePath
		}
	}
	return importsOutside(own+"/", slices.Collect(maps.Values(p.Modules[own].Files)))
}

// List runs go list in a user's module, with the user's own settings, except that it changes no file.
func (t *Toolchain) List(ctx context.Context, dir string, args ...string) ([]byte, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	users := *t
	users.env = append(os.Environ(), "GOTOOLCHAIN=local", "GOROOT="+t.settings["GOROOT"], "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	flags, err := users.run(ctx, dir, nil, "env", "GOFLAGS")
	if err != nil {
		return nil, err
	}
	if bytes.Contains(flags, []byte("-mod=mod")) {
		args = append([]string{"-mod=readonly"}, args...)
	}
	return users.run(ctx, dir, nil, append([]string{"list"}, args...)...)
}

// Exports compiles packages of the standard library, and gives the files that describe their types.
func (t *Toolchain) Exports(ctx context.Context, importPaths []string) (map[string]string, error) {
	out, err := t.compile(ctx, t.dir, nil, "list", append([]string{"-e", "-export", "-f", "{{.ImportPath}} {{.Export}}", "--"}, importPaths...)...)
	files := map[string]string{}
	for line := range strings.Lines(string(out)) {
		importPath, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[importPath] = file
	}
	return files, err
}
