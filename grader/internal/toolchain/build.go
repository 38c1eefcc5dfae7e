package toolchain

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"lockstep"
	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

// Child is a program to build: a submission bound to its family.
type Child struct {
	Family         string            // a package under families
	Solution       string            // the folder of the package with New, relative to the submission
	TypeParameters int               // of New
	Files          map[string][]byte // by their paths relative to the submission
	Families       exercise.Files    // a course's own, by their paths in the module
	Race           bool
	Timed          bool // it can serve bench, for which it links the profiler
	Flawed         bool // the solution comes with code to break, whose New the family gets too
}

// ErrNoRaceDetector is wrapped by errors that say why this machine cannot build with -race.
var ErrNoRaceDetector = errors.New("the race detector cannot be used here")

// raceTrouble matches the go command's complaints of a C compiler or platform that will not do.
var raceTrouble = regexp.MustCompile(`(?m)^# runtime/(cgo|race)|-race (is not supported|requires cgo)`)

// Build returns the path of the executable, which lasts until it is removed or t is closed.
func (t *Toolchain) Build(ctx context.Context, c Child) (string, error) {
	imports, call := c.entry("")
	files := c.stored("")
	files[mainFile] = fmt.Appendf(nil, mainSource, imports, call)
	if t.shelf != nil && !c.Race {
		return t.buildDirectly(ctx, c, files)
	}
	return t.build(ctx, files, c.Race)
}

func (t *Toolchain) build(ctx context.Context, files map[string][]byte, race bool) (string, error) {
	dir, err := os.MkdirTemp(t.dir, "child-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	if err := writeChild(dir, files); err != nil {
		return "", err
	}
	done, err := t.cold.takeTurn(ctx, race)
	if err != nil {
		return "", err
	}
	defer done()
	binary := dir + ".exe" // Windows needs the ending, and no other system minds
	args, env := []string{"-v", "-ldflags=-s -w", "-o", binary}, slices.Clone(t.collector)
	if race {
		cgo, err := t.raceEnv()
		if err != nil {
			return "", err
		}
		args, env = append(args, "-race"), append(env, cgo...)
	}
	if env, err = t.overlayCache(ctx, dir, func() []string { return sharedImports(files) }, race, env); err == nil {
		_, err = t.compile(ctx, dir, env, "build", append(args, "./child")...)
	}
	if err != nil && race && raceTrouble.MatchString(err.Error()) && !errors.Is(err, ErrDiskFull) {
		return "", fmt.Errorf("%w; see that `go build -race` works with your C compiler (%s)", ErrNoRaceDetector, t.settings["CC"])
	}
	return binary, err
}

func (t *Toolchain) raceEnv() ([]string, error) {
	if runtime.GOOS == "darwin" {
		return nil, nil // only there the race detector does without cgo
	}
	compiler := t.settings["CC"]
	command, _, _ := strings.Cut(compiler, " ") // it may come with flags, or have a space in its path
	for _, name := range []string{command, strings.Trim(compiler, `"'`)} {
		if _, err := exec.LookPath(name); err == nil {
			return []string{"CGO_ENABLED=1"}, nil
		}
	}
	return nil, fmt.Errorf("%w: it needs a C compiler, and %s was not found; install gcc or clang", ErrNoRaceDetector, compiler)
}

// Generic code is compiled here, where it is instantiated, and can inline the scheduler's hooks only
// if their package is imported here too.
const mainSource = `package main

import (
	_ "lockstep/checker/sched"
	"lockstep/families"
	"lockstep/grader/harness"
	%s
)

func main() { %s }
`

const (
	mainFile     = "child/main.go"
	mainPackage  = "lockstep/child"
	firstPackage = "lockstep/child/first"
)

// Every package of the student's imports the first package, so it is initialised before them all.
const (
	firstSource  = "package first\n\nimport \"lockstep/grader/harness\"\n\nfunc init() { harness.Connect() }\n"
	importsFirst = "package %s\n\nimport _ \"" + firstPackage + "\"\n"
)

// entry gives the call that starts c, and the imports that it needs. The label tells c from the
// other children of an executable, and is empty if there are none.
func (c Child) entry(label string) (imports, call string) {
	use := func(name, importPath string) string {
		imports += fmt.Sprintf("%s%s %q\n", name, label, importPath)
		return name + label
	}
	solution := path.Join(job.SubmissionPrefix, label, c.Solution)
	family, arguments := use("family", "lockstep/families/"+c.Family), use("solution", solution)+".New"
	if c.TypeParameters > 0 {
		arguments += "[" + strings.Repeat("int,", c.TypeParameters) + "]"
	}
	if c.Flawed {
		arguments += ", " + use("flawed", path.Join(solution, exercise.FlawedFolder)) + ".New"
	}
	timer := "nil"
	if c.Timed {
		timer = use("timing", "lockstep/grader/harness/timing") + ".Serve"
	}
	return imports, "harness.Main(func() families.Family { return " + family + ".Bind(" + arguments + ") }, " + timer + ")"
}

// Root makes the name in a line directive absolute. Since Go 1.27 any other is joined to the file's folder.
var Root = filepath.VolumeName(os.TempDir()) + "/"

// stored gives the submission's files and the course's by their paths in the module.
func (c Child) stored(label string) map[string][]byte {
	files := map[string][]byte{}
	maps.Copy(files, c.Families)
	// A number keeps the order of the files, and has no ending such as _linux.go for the go command
	// to read. The directive gives each its name back, for messages and stack traces.
	for i, name := range slices.Sorted(maps.Keys(c.Files)) {
		dir := path.Join(strings.TrimPrefix(job.SubmissionPrefix, "lockstep/"), label, path.Dir(name))
		files[path.Join(dir, fmt.Sprintf("%04d.go", i))] = fmt.Appendf(nil, "//line %s%s%s:1:1\n%s", Root, job.SubmissionPrefix, name, c.Files[name])
		if syntax, err := parser.ParseFile(token.NewFileSet(), "", c.Files[name], parser.PackageClauseOnly); err == nil {
			files[path.Join(dir, "first.go")] = fmt.Appendf(nil, importsFirst, syntax.Name.Name)
		}
	}
	return files
}

func writeChild(dir string, files map[string][]byte) error {
	files["child/first/first.go"] = []byte(firstSource)
	if err := addEngines(files); err != nil {
		return err
	}
	return errors.Join(writeModuleFiles(dir), writeFiles(dir, files))
}

// addEngines adds the embedded packages that files import, and those that these import.
func addEngines(files map[string][]byte) error {
	added := map[string]bool{}
	for name := range files {
		added[path.Dir(name)] = true // a course's family hides the built-in one
	}
	for pending := slices.Collect(maps.Keys(files)); len(pending) > 0; pending = pending[1:] {
		for _, dir := range ownImports(files[pending[0]]) {
			if added[dir] {
				continue
			}
			added[dir] = true
			names, err := fs.Glob(lockstep.Source, dir+"/*.go")
			if err != nil {
				return err
			}
			for _, name := range names {
				if files[name], err = lockstep.Source.ReadFile(name); err != nil {
					return err
				}
				pending = append(pending, name)
			}
		}
	}
	return nil
}

// ownImports lists the folders of module lockstep that a file imports.
func ownImports(text []byte) (dirs []string) {
	syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
	if err != nil {
		return nil // the compiler will say what is wrong
	}
	for _, spec := range syntax.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if dir, ok := strings.CutPrefix(imported, "lockstep/"); ok {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}
