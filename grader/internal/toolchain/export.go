package toolchain

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// common is listed along with the first package asked for, so most runs start `go list` once.
var common = []string{"fmt", "math", "math/rand", "math/rand/v2", "runtime", "slices", "sync", "sync/atomic", "time"}

// Standard is what a type checker needs of the standard library. It is plain data, so it can be
// handed to another process.
type Standard struct {
	Root    string
	Exports map[string]string // from import path to the file that holds the compiled API
}

// Has reports whether path names a package of the standard library.
func (s Standard) Has(path string) bool {
	if !filepath.IsLocal(path) {
		return false
	}
	info, err := os.Stat(filepath.Join(s.Root, "src", path))
	return err == nil && info.IsDir()
}

// Standard compiles some standard packages, if that has not been done.
func (t *Toolchain) Standard(ctx context.Context, paths []string) (Standard, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if slices.ContainsFunc(paths, func(path string) bool { return t.exports[path] == "" && path != "unsafe" }) {
		// With -trimpath, what this compiles is what a build will find in the cache.
		args := []string{"list", "-export", "-trimpath", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "--"}
		out, err := t.run(ctx, t.dir, nil, slices.Concat(args, paths, common)...)
		if err != nil {
			return Standard{}, err
		}
		for line := range strings.Lines(string(out)) {
			name, file, _ := strings.Cut(strings.TrimSpace(line), " ")
			t.exports[name] = file
		}
	}
	return Standard{Root: t.settings["GOROOT"], Exports: maps.Clone(t.exports)}, nil
}
