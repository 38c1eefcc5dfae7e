package toolchain

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// common is listed along with the first package asked for, so most runs start `go list` once.
var common = []string{"fmt", "math", "math/rand", "math/rand/v2", "runtime", "slices", "sync", "sync/atomic", "time"}

// IsStandard reports whether path names a package of the standard library.
func (t *Toolchain) IsStandard(path string) bool {
	if !filepath.IsLocal(path) {
		return false
	}
	info, err := os.Stat(filepath.Join(t.settings["GOROOT"], "src", path))
	return err == nil && info.IsDir()
}

// ExportData opens the compiled API of a standard package.
func (t *Toolchain) ExportData(ctx context.Context, path string) (io.ReadCloser, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.exports[path] == "" {
		// With -trimpath, what this compiles is what a build will find in the cache.
		args := append([]string{"list", "-export", "-trimpath", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "--", path}, common...)
		out, err := t.run(ctx, t.dir, nil, args...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(out)) {
			name, file, _ := strings.Cut(strings.TrimSpace(line), " ")
			t.exports[name] = file
		}
	}
	return os.Open(t.exports[path])
}
