package toolchain

import (
	"context"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"lockstep/grader/internal/process"
	"lockstep/grader/job"
)

// stockLife is how long a package is taken to be still in Go's cache, which anybody may empty.
const stockLife = 10 * time.Minute

// stock says when packages were last put into Go's cache.
type stock struct {
	mu    sync.Mutex
	since map[stocked]time.Time
}

type stocked struct {
	importPath string
	race       bool
}

// ForgetSubmissions keeps what is compiled of submissions out of Go's build cache, where a class
// would leave gigabytes that are never used again. A GOCACHEPROG of the user's is left to its job.
// Call it before the first build.
func (t *Toolchain) ForgetSubmissions() {
	if t.settings["GOCACHEPROG"] == "" {
		t.stock = &stock{since: map[stocked]time.Time{}}
	}
}

// emptyMain is a program that brings what the linker adds to every one, such as the race detector.
const emptyMain = "lockstep/child/empty"

// overlayCache sees that Go's cache has the shared packages, which the child in dir imports from outside
// the submission. It gives the environment for a build that reads that cache and does not add to it.
func (t *Toolchain) overlayCache(ctx context.Context, dir string, shared func() []string, race bool, env []string) ([]string, error) {
	if t.stock == nil {
		return env, nil
	}
	t.stock.mu.Lock()
	lacking := slices.DeleteFunc(shared(), func(p string) bool { return time.Since(t.stock.since[stocked{p, race}]) < stockLife })
	t.stock.mu.Unlock()
	if len(lacking) > 0 {
		if err := writeFiles(dir, map[string][]byte{"child/empty/main.go": []byte("package main\n\nfunc main() {}\n")}); err != nil {
			return nil, err
		}
		args := []string{"-export", "-deps", "-race=" + strconv.FormatBool(race), "--", emptyMain}
		if _, err := t.compile(ctx, dir, env, "list", append(args, lacking...)...); err != nil {
			return nil, err
		}
		t.stock.mu.Lock()
		for _, p := range lacking {
			t.stock.since[stocked{p, race}] = time.Now()
		}
		t.stock.mu.Unlock()
	}
	command, err := process.SelfLine(cacheRole)
	return append(env, "GOCACHEPROG="+command), err
}

// sharedImports lists what a submission and its main package import that is the same for everybody.
func sharedImports(files map[string][]byte) []string {
	var texts [][]byte
	for name, text := range files {
		if name == mainFile || strings.HasPrefix(path.Join("lockstep", name), job.SubmissionPrefix) {
			texts = append(texts, text)
		}
	}
	return importsOutside(job.SubmissionPrefix, texts)
}

// importsOutside lists what the files import, but for the packages under prefix.
func importsOutside(prefix string, files [][]byte) []string {
	shared := map[string]bool{}
	for _, text := range files {
		syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		if err != nil {
			continue // the compiler will say what is wrong
		}
		for _, spec := range syntax.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); !strings.HasPrefix(imported+"/", prefix) {
				shared[imported] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(shared))
}
