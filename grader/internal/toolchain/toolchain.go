// Package toolchain runs the go command in a way that neither the user's settings nor a
// submission can change.
package toolchain

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"lockstep/grader/internal/process"
	"lockstep/internal/scratch"
)

// Language is the version of Go that every submission is compiled as, whatever its go.mod says.
const Language = "go1.26"

// DefaultLimits hold for the go command and for each compiler or linker that it starts. The heaviest
// honest one, which compiles Go's runtime, takes under 10 s and 500 MB. The wall clock allows for
// compiling the standard library on a slow and busy machine.
var DefaultLimits = process.Limits{Memory: 2 << 30, CPU: time.Minute, Wall: 15 * time.Minute}

// buildFlags are those of every go command that compiles, so that all share what is in Go's cache. With
// -trimpath that does not depend on the folder. Nobody debugs a child, and DWARF is a tenth of compiling.
var buildFlags = []string{"-trimpath", "-gcflags=all=-dwarf=false"}

// lateCollection lets the go command, a compiler or a linker fill so much memory before it collects
// garbage. On a child most never do. It does not suit a [Program], which may be of any size.
var lateCollection = []string{"GOGC=off", "GOMEMLIMIT=300MiB"}

// ErrNoGo is returned when the go command is not installed.
var ErrNoGo = errors.New("no Go toolchain: lockstep compiles your code with the go command, which is not on your PATH; " +
	"install " + Language + " or later from https://go.dev/dl")

// ErrDiskFull is wrapped by the error of a go command that could not write, whatever else it said.
var ErrDiskFull = errors.New("the disk is full; free some space in the temporary folder and in Go's cache (go clean -cache)")

// diskFull matches only at the end of a line, where no quotation of the student's code can stand.
var diskFull = regexp.MustCompile(`(?im)(no space left on device|disk quota exceeded|not enough space on the disk\.)\r?$`)

// kept lists the settings that say where things are. All the others could change what is built.
var kept = []string{
	"GOROOT", "GOPATH", "GOCACHE", "GOCACHEPROG", "GOMODCACHE", "GOPROXY", "GONOPROXY", "GOPRIVATE", "GOINSECURE", "GOAUTH", "CC",
}

// Toolchain is a go command and a temporary folder to work in. It is safe for concurrent use.
type Toolchain struct {
	Limits process.Limits

	scratch   *scratch.Folder
	dir       string
	command   string
	env       []string
	settings  map[string]string
	collector []string // its settings, for building a child
	cold      *coldStart
	stock     *stock // nil unless submissions are forgotten
	shelf     *shelf // nil unless engines are kept
}

// Open finds the go command. The caller must call Close.
func Open(ctx context.Context) (*Toolchain, error) {
	command, err := exec.LookPath("go")
	if err != nil {
		return nil, ErrNoGo
	}
	folder, err := scratch.New()
	if err != nil {
		return nil, err
	}
	t := &Toolchain{Limits: DefaultLimits, scratch: folder, dir: folder.Path, command: command, collector: lateCollection, cold: newColdStart()}
	if err := t.configure(ctx); err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}

// FitInto has the go command run one tool at a time, within so many bytes.
func (t *Toolchain) FitInto(memory int64) {
	t.Limits.Memory = min(t.Limits.Memory, memory)
	t.env = append(t.env, "GOMAXPROCS=1", t.Limits.CollectInTime())
	t.collector = nil
}

// Close removes everything that was built.
func (t *Toolchain) Close() error { return t.scratch.Remove() }

// String names the version and the place of the go command.
func (t *Toolchain) String() string { return t.Version() + " at " + t.command }

// Version names the Go that builds, as in "go1.26.8".
func (t *Toolchain) Version() string { return t.settings["GOVERSION"] }

// Cache is the folder of Go's build cache.
func (t *Toolchain) Cache() string { return t.settings["GOCACHE"] }

// configure asks the user's go command which toolchain serves our own go.mod, since an old one
// may hand over to a newer, and pins that one.
func (t *Toolchain) configure(ctx context.Context) error {
	if err := writeModuleFiles(t.dir); err != nil {
		return err
	}
	fixed := []string{"GOWORK=off", "GO111MODULE=on", "GOFLAGS=-mod=readonly", "GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH}
	t.env = slices.Concat(os.Environ(), fixed)
	out, err := t.run(ctx, t.dir, nil, slices.Concat([]string{"env", "-json", "GOVERSION", "GOTOOLDIR"}, kept)...)
	if err != nil {
		return fmt.Errorf("lockstep needs a working Go toolchain, %s or later: %w", Language, err)
	}
	if err := json.Unmarshal(out, &t.settings); err != nil {
		return fmt.Errorf("%s is not a working Go toolchain: %w", t.command, err)
	}
	if found := t.settings["GOVERSION"]; version.IsValid(found) && version.Compare(found, Language) < 0 {
		return fmt.Errorf("%s is %s, but lockstep needs %s or later; install it from https://go.dev/dl", t.command, found, Language)
	}
	if pinned, err := exec.LookPath(filepath.Join(t.settings["GOROOT"], "bin", "go")); err == nil {
		t.command = pinned
	}
	t.env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "GO") || strings.HasPrefix(entry, "CGO_")
	})
	t.env = append(append(t.env, fixed...), "GOENV=off", "GOTOOLCHAIN=local", "CGO_ENABLED=0", "GOTMPDIR="+t.dir, "TMPDIR="+t.dir)
	for _, name := range kept {
		t.env = append(t.env, name+"="+t.settings[name])
	}
	return nil
}

// run runs the go command in dir and returns its standard output.
func (t *Toolchain) run(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	return t.runProgram(ctx, t.command, dir, env, args...)
}

// compile runs a subcommand of go that compiles.
func (t *Toolchain) compile(ctx context.Context, dir string, env []string, verb string, args ...string) ([]byte, error) {
	return t.run(ctx, dir, env, slices.Concat([]string{verb, "-buildvcs=false"}, buildFlags, args)...)
}

func (t *Toolchain) runProgram(ctx context.Context, program, dir string, env []string, args ...string) ([]byte, error) {
	stdout, stderr := bytes.Buffer{}, complaints{cold: t.cold}
	cmd := process.Command(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = slices.Concat(t.env, env, []string{"PWD=" + dir})
	if err := t.Limits.Run(cmd); err != nil {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if diskFull.Match(stderr.Bytes()) {
			err = ErrDiskFull
		}
		return nil, fmt.Errorf("go %s: %w\n%s", args[0], err, stderr.Bytes())
	}
	return stdout.Bytes(), nil
}
