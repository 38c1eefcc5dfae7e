// Package install puts the student's copy of Lockstep into a Go module, which can then import the
// checker and run `go tool lockstep`.
package install

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"lockstep"
)

const (
	// Folder holds the copy, and nothing of the module's own.
	Folder = ".lockstep"
	// Command is the folder of its main package.
	Command = "cmd/student/lockstep"
	// Syllabus holds a course's terms, in a handout.
	Syllabus = Folder + "/" + Command + "/syllabus.json"

	noSyllabus = "{}\n"
)

// Into sets up the module in dir, or brings its copy up to date. It changes only [Folder], go.mod and go.sum.
func Into(ctx context.Context, out io.Writer, dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return fmt.Errorf("%w; name the folder of a Go module", err)
	}
	defer root.Close()
	before, err := readModule(root)
	if err != nil {
		return err
	}
	switch {
	case IsHandout(root.FS()):
		fmt.Fprintf(out, "%s is a course's repository, and is set up already. Nothing was changed.\n", dir)
		return nil
	case holds(root, Folder) && !holds(root, Syllabus):
		return fmt.Errorf("%s is not a copy of Lockstep; move it away, and run this again", filepath.Join(dir, Folder))
	}
	files, err := Files(before)
	if err != nil {
		return err
	}
	AdaptPages(files)
	if err := write(root, files); err != nil {
		return err
	}
	fmt.Fprintf(out, "Wrote %s, and added it to go.mod and go.sum.\n", filepath.Join(dir, Folder))
	if language := languageOf(files["go.mod"]); languageOf(before.Mod) != language {
		fmt.Fprintf(out, "go.mod now says go %s, which Lockstep needs.\n", language)
	}
	if err := settle(ctx, dir); err != nil {
		return err
	}
	if holds(root, "vendor/modules.txt") {
		fmt.Fprintln(out, "This module has a vendor folder, so now run: go mod vendor")
	}
	if module.CheckPath(modfile.ModulePath(before.Mod)) == nil { // it can be published
		fmt.Fprintln(out, "Modules that import this one cannot fetch lockstep. If there are any, set up a module of its own for the tests instead.")
	}
	fmt.Fprintf(out, "Commit all three. Tests can import lockstep/checker, as %s shows. To run them:\n  go tool lockstep test ./...\n", path.Join(Folder, "docs/library.md"))
	return nil
}

// IsHandout reports whether a folder is a course's repository. A module that [Into] has set up is none.
func IsHandout(folder fs.FS) bool {
	_, err := fs.Stat(folder, path.Join(Folder, Command))
	terms, _ := fs.ReadFile(folder, Syllabus) // a handout that has lost them is still one
	return err == nil && string(bytes.TrimSpace(terms))+"\n" != noSyllabus
}

func holds(root *os.Root, name string) bool {
	_, err := root.Lstat(name)
	return err == nil
}

func readModule(root *os.Root) (m Module, err error) {
	file := filepath.Join(root.Name(), "go.mod")
	if m.Mod, err = root.ReadFile("go.mod"); errors.Is(err, fs.ErrNotExist) {
		return m, fmt.Errorf("%s: no such file; name the top folder of a Go module, or start one with `go mod init NAME`", file)
	} else if err != nil {
		return m, err
	}
	if _, err := modfile.Parse(file, m.Mod, nil); err != nil {
		return m, err
	}
	if modfile.ModulePath(m.Mod) == "lockstep" {
		return m, fmt.Errorf("%s: this module is itself called lockstep, so it cannot import that one", file)
	}
	if m.Sum, err = root.ReadFile("go.sum"); errors.Is(err, fs.ErrNotExist) {
		return m, nil
	}
	return m, err
}

func languageOf(mod []byte) string {
	if f, err := modfile.ParseLax("go.mod", mod, nil); err == nil && f.Go != nil {
		return f.Go.Version
	}
	return ""
}

// Files gives all that [Into] writes for a module, by their paths in it.
func Files(m Module) (map[string][]byte, error) {
	own, ownErr := Own()
	m, err := m.Joined()
	if err := errors.Join(ownErr, err); err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	err = fs.WalkDir(lockstep.Source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && lockstep.InEveryCopy(name) {
			files[path.Join(Folder, name)], err = lockstep.Source.ReadFile(name)
		}
		return err
	})
	files[Folder+"/go.mod"], files[Folder+"/go.sum"], files[Syllabus] = own.Mod, own.Sum, []byte(noSyllabus)
	files["go.mod"], files["go.sum"] = m.Mod, m.Sum
	return files, err
}

// write starts with the file that marks the folder as ours, so that a run which is cut short can be repeated.
func write(root *os.Root, files map[string][]byte) error {
	if err := root.RemoveAll(Folder); err != nil {
		return err
	}
	for _, name := range append([]string{Syllabus}, slices.Sorted(maps.Keys(files))...) {
		if err := errors.Join(root.MkdirAll(path.Dir(name), 0o777), root.WriteFile(name, files[name], 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// settle has the go command add what the new versions need. Unlike `go mod tidy`, it removes nothing.
func settle(ctx context.Context, dir string) error {
	cmd := exec.CommandContext(ctx, "go", "list", "-mod=mod", "-e", "-deps", "-test", "-f", "", "tool", "./...")
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "GOWORK=off")
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("the go command could not complete go.mod: %w\n%sOnce that is mended, run `go mod tidy`", err, &stderr)
	}
	return nil
}
