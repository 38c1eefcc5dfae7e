package toolchain

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"lockstep"
	"lockstep/grader/internal/process"
	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

// Much of a build goes on writing our own packages out, for the go command to find that they have not
// changed. A toolchain that builds again and again asks once where they lie in Go's cache, and from then
// on runs the compiler and the linker itself.

// shelf holds the archives of the packages that are the same for every submission.
type shelf struct {
	mu sync.Mutex
	// archives has their files by import path, for each set of a course's own families.
	archives map[string]map[string]string
	godebug  string // the defaults that a later Go gives to a module of our version
}

// KeepEngines makes all builds but the first of their kind quicker. Call it before the first build.
func (t *Toolchain) KeepEngines() { t.shelf = &shelf{archives: map[string]map[string]string{}} }

// Prepare does ahead of time what the first build for each child's family would have to.
// It needs [Toolchain.KeepEngines].
func (t *Toolchain) Prepare(ctx context.Context, children []Child) error {
	standIns, err := fs.Glob(lockstep.Source, "checker/sim/*/*.go")
	if err != nil {
		return err
	}
	common := []string{"lockstep/checker/sim", "lockstep/assignments/kit", firstPackage}
	for _, name := range standIns {
		common = append(common, "lockstep/"+path.Dir(name))
	}
	var builtIn []string
	for _, c := range children {
		if family := "lockstep/families/" + c.Family; len(c.Families) == 0 {
			builtIn = append(builtIn, family)
		} else if _, err := t.archives(ctx, c.Families, append(slices.Clone(common), family)); err != nil {
			return err
		}
	}
	_, err = t.archives(ctx, nil, append(builtIn, common...))
	return err
}

// archives gives the lines of an importcfg file that has at least some packages, and all that they import.
func (t *Toolchain) archives(ctx context.Context, families exercise.Files, imports []string) (config []byte, err error) {
	t.shelf.mu.Lock()
	defer t.shelf.mu.Unlock()
	key := fmt.Sprintf("%q", families)
	if t.shelf.archives[key] == nil {
		t.shelf.archives[key] = map[string]string{"unsafe": ""}
	}
	known := t.shelf.archives[key]
	if lacking := slices.DeleteFunc(imports, func(p string) bool { _, ok := known[p]; return ok }); len(lacking) > 0 {
		if err := t.shelve(ctx, known, families, lacking); err != nil {
			return nil, err
		}
	}
	for importPath, file := range known {
		if file != "" {
			config = fmt.Appendf(config, "packagefile %s=%s\n", importPath, file)
		}
	}
	return config, nil
}

func (t *Toolchain) shelve(ctx context.Context, known map[string]string, families exercise.Files, imports []string) error {
	dir, err := os.MkdirTemp(t.dir, "engines-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	main := []byte("package main\n")
	for _, importPath := range imports {
		main = fmt.Appendf(main, "import _ %q\n", importPath)
	}
	files := map[string][]byte{mainFile: append(main, "func main() {}\n"...)}
	maps.Copy(files, families)
	if err := writeChild(dir, files); err != nil {
		return err
	}
	const format = "{{.ImportPath}}\t{{.Export}}\t{{.DefaultGODEBUG}}"
	out, err := t.compile(ctx, dir, t.collector, "list", "-export", "-deps", "-f", format, "./"+path.Dir(mainFile))
	for line := range strings.Lines(string(out)) {
		if fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); len(fields) == 3 && fields[0] == mainPackage {
			t.shelf.godebug = fields[2]
		} else if len(fields) == 3 {
			known[fields[0]] = fields[1]
		}
	}
	return err
}

// buildDirectly gives what [Toolchain.build] does, which also has the last word on any error: an
// archive may have gone from the cache.
func (t *Toolchain) buildDirectly(ctx context.Context, c Child, files map[string][]byte) (string, error) {
	binary, err := t.compileAndLink(ctx, c.Families, files)
	if err == nil || ctx.Err() != nil || errors.Is(err, process.ErrMemory) || errors.Is(err, process.ErrCPU) {
		return binary, err
	}
	if binary, err = t.build(ctx, files, false); err == nil {
		t.shelf.mu.Lock()
		defer t.shelf.mu.Unlock()
		clear(t.shelf.archives)
	}
	return binary, err
}

func (t *Toolchain) compileAndLink(ctx context.Context, families exercise.Files, files map[string][]byte) (string, error) {
	config, err := t.archives(ctx, families, sharedImports(files))
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(t.dir, "child-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	// Every file lies in one folder, since making folders is slow on some disks.
	flat, order, sources := map[string][]byte{}, buildOrder(files), map[string][]string{}
	for i, name := range slices.Sorted(maps.Keys(files)) {
		if pkg := path.Dir(name); slices.Contains(order, pkg) {
			source := fmt.Sprintf("%04d.go", i)
			flat[source], sources[pkg] = files[name], append(sources[pkg], source)
		}
	}
	for i, pkg := range order {
		config = fmt.Appendf(config, "packagefile lockstep/%s=%d.a\n", pkg, i)
	}
	flat["importcfg"] = config
	if err := writeFiles(dir, flat); err != nil {
		return "", err
	}
	archive := ""
	for i, pkg := range order {
		importPath := "lockstep/" + pkg
		if archive = fmt.Sprint(i, ".a"); importPath == mainPackage {
			importPath = "main"
		}
		args := []string{
			"-o", archive, "-p", importPath, "-lang=" + Language, "-trimpath", dir, "-importcfg", "importcfg",
			"-complete", "-pack", "-dwarf=false", fmt.Sprint("-c=", runtime.GOMAXPROCS(0)),
		}
		if err := t.runTool(ctx, dir, "compile", append(args, sources[pkg]...)...); err != nil {
			return "", err
		}
	}
	t.shelf.mu.Lock()
	godebug := "-X=runtime.godebugDefault=" + t.shelf.godebug
	t.shelf.mu.Unlock()
	binary := dir + ".exe"
	return binary, t.runTool(ctx, dir, "link", "-o", binary, "-importcfg", "importcfg", "-s", "-w", godebug, archive)
}

func (t *Toolchain) runTool(ctx context.Context, dir, tool string, args ...string) error {
	_, err := t.runProgram(ctx, filepath.Join(t.settings["GOTOOLDIR"], tool), dir, t.collector, args...)
	return err
}

// buildOrder lists the folders of the submission's packages, each after those that it imports, and then main's.
func buildOrder(files map[string][]byte) (order []string) {
	seen := map[string]bool{}
	var visit func(dir string)
	visit = func(dir string) {
		seen[dir] = true
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if path.Dir(name) != dir {
				continue
			}
			for _, imported := range ownImports(files[name]) {
				if !seen[imported] && strings.HasPrefix("lockstep/"+imported+"/", job.SubmissionPrefix) {
					visit(imported)
				}
			}
		}
		order = append(order, dir)
	}
	visit(path.Dir(mainFile))
	return order
}
