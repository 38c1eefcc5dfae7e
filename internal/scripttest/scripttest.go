// Package scripttest sets up the scripts that test the command line.
package scripttest

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

// Params gives scripts the user's Go caches and flags, this repository as $REPO, the folder of the
// program under test as $LOCKSTEP_DIR, and the commands below.
func Params(t *testing.T, dir string) testscript.Params {
	t.Helper()
	out, err := exec.Command("go", "env", "-json", "GOCACHE", "GOFLAGS", "GOMODCACHE", "GOPATH", "GOPROXY", "GOSUMDB", "GOMOD").Output()
	require.NoError(t, err)
	var settings map[string]string
	require.NoError(t, json.Unmarshal(out, &settings))
	settings["REPO"] = filepath.Dir(settings["GOMOD"])
	delete(settings, "GOMOD")
	program, err := exec.LookPath("lockstep")
	require.NoError(t, err)
	settings["LOCKSTEP_DIR"] = filepath.Dir(program)
	settings["LOCKSTEP_BENCH_LOCK"] = filepath.Join(t.TempDir(), "lock") // scripts have no cache folder
	return testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			for name, value := range settings {
				env.Setenv(name, value)
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":   Command(exits),
			"copydir": Command(copydir),
			"capture": Command(capture),
			"holds":   Command(holds),
			"bomcrlf": Command(bomcrlf),
		},
	}
}

// Command adapts a command that cannot be negated.
func Command(run func(ts *testscript.TestScript, args []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated {
			ts.Fatalf("this command cannot be negated")
		}
		run(ts, args)
	}
}

// exits CODE PROGRAM ARG... is exec with an exact exit code.
func exits(ts *testscript.TestScript, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// copydir FROM TO copies a folder.
func copydir(ts *testscript.TestScript, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// capture NAME REGEXP sets a variable to the group that the expression matches in stdout.
func capture(ts *testscript.TestScript, args []string) {
	match := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("no match for %s in stdout", args[1])
	}
	ts.Setenv(args[0], match[1])
}

// holds DIR [NAME...] asserts that a folder holds just the names given.
func holds(ts *testscript.TestScript, args []string) {
	entries, err := fs.Glob(os.DirFS(ts.MkAbs(args[0])), "*")
	ts.Check(err)
	if found, want := strings.Join(entries, " "), strings.Join(args[1:], " "); found != want {
		ts.Fatalf("%s holds %q, want %q", args[0], found, want)
	}
}

// bomcrlf FILE gives a file a byte order mark and CRLF line ends.
func bomcrlf(ts *testscript.TestScript, args []string) {
	text := "\ufeff" + strings.ReplaceAll(ts.ReadFile(args[0]), "\n", "\r\n")
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}
