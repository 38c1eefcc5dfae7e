//go:build slow

package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"lockstep/grader"
)

func lockstep(t *testing.T, args ...string) (stdout, stderr string, code int) {
	var out, errs strings.Builder
	cmd := exec.CommandContext(t.Context(), "lockstep", args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	_ = cmd.Run() // the code says how it went
	return out.String(), errs.String(), cmd.ProcessState.ExitCode()
}

// lacking makes a system call fail in the programs that this goroutine starts. Its thread ends with it.
func lacking(t *testing.T, call string) {
	runtime.LockOSThread()
	err := seccomp.LoadFilter(seccomp.Filter{NoNewPrivs: true, Policy: seccomp.Policy{
		DefaultAction: seccomp.ActionAllow,
		Syscalls:      []seccomp.SyscallGroup{{Action: seccomp.ActionErrno | seccomp.Action(unix.ENOSYS), Names: []string{call}}},
	}})
	if err != nil {
		t.Skip(err)
	}
}

func TestWithoutASandboxNoCodeRuns(t *testing.T) {
	const reference = "../../reference"
	for call, why := range map[string]string{"landlock_create_ruleset": "offers no Landlock", "seccomp": "CONFIG_SECCOMP_FILTER|offers no Landlock"} {
		t.Run(call, func(t *testing.T) {
			lacking(t, call)
			for _, args := range [][]string{
				{"check", "--dir", reference, "warmup"},
				{"bench", "--dir", reference, "warmup"},
				{"replay", "--dir", reference, "warmup/counter:sequential:aabaaaqaaaaaeagqli"},
				{"selftest", "--reference", reference, "warmup"},
			} {
				stdout, stderr, code := lockstep(t, append(args, "--sandbox")...)
				assert.Equal(t, 2, code, args)
				assert.Empty(t, stdout, args)
				assert.Regexp(t, "the sandbox is not available, so no code was run: .*("+why+")", stderr, args)
			}
		})
	}
}

// quickRuns are the commands that run code, each on right work.
var quickRuns = [][]string{
	{"check", "--dir", "../../reference", "--effort", "0.01", "--skip", "stress,bench", "warmup"},
	{"bench", "--dir", "../../reference", "warmup"},
	{"replay", "--dir", "../../reference", "warmup/counter:sequential:aabaaaqaaaaaeagqli"},
}

func TestWhereThereIsNoSandboxTheCommandsSaySo(t *testing.T) {
	lacking(t, "landlock_create_ruleset")
	for _, args := range quickRuns {
		_, stderr, code := lockstep(t, args...)
		assert.Zero(t, code, stderr)
		assert.Regexp(t, "There is no sandbox here, so the code runs with all your rights: .*offers no Landlock", stderr, args)
	}
	_, stderr, code := lockstep(t, append(quickRuns[0], "--no-sandbox")...)
	assert.Zero(t, code)
	assert.Empty(t, stderr)
}

func TestTheSandboxIsUsedUnlessDeclined(t *testing.T) {
	if err := grader.TrySandbox(t.Context()); err != nil {
		t.Skip(err)
	}
	lacking(t, "execveat") // only the sandbox starts a program so
	for _, args := range quickRuns {
		stdout, _, code := lockstep(t, args...)
		assert.Equal(t, 2, code, args)
		assert.Regexp(t, `function\s+not\s+implemented`, stdout, args)
	}
	_, stderr, code := lockstep(t, append(quickRuns[0], "--no-sandbox")...)
	assert.Zero(t, code, stderr)
	_, stderr, code = lockstep(t, append(quickRuns[0], "--no-sandbox", "--sandbox")...)
	assert.Equal(t, 2, code)
	assert.Contains(t, stderr, "[sandbox no-sandbox]")
}

func TestRightWorkPassesInTheSandbox(t *testing.T) {
	stdout, stderr, code := lockstep(t, "check", "--sandbox", "--dir", "../../reference", "--effort", "0.05", "warmup/counter")
	if strings.Contains(stderr, "the sandbox is not available") {
		t.Skip(stderr)
	}
	assert.Zero(t, code, stderr)
	assert.Contains(t, stdout, "PASS warmup/counter  10/10\n")
}

func TestAFullDiskIsAnError(t *testing.T) {
	const script = `mount -t tmpfs -o size=$0 none "$TMPDIR" && exec "$@"`
	onSmallDisk := func(size string, command ...string) ([]byte, error) {
		cmd := exec.CommandContext(t.Context(), "unshare", append([]string{"-rm", "sh", "-c", script, size}, command...)...)
		cmd.Env = append(os.Environ(), "TMPDIR="+t.TempDir())
		return cmd.CombinedOutput()
	}
	if out, err := onSmallDisk("1m", "true"); err != nil {
		t.Skipf("cannot make a small disk here: %v: %s", err, out)
	}
	for stage, size := range map[string]string{"writing the source": "64k", "building": "2m"} {
		t.Run(stage, func(t *testing.T) {
			out, err := onSmallDisk(size, "lockstep", "check", "--json", "--dir", "../../reference", "--skip", "stress", "warmup/counter")
			require.EqualError(t, err, "exit status 2", "%s", out)
			assert.Regexp(t, `(?s)"status": ?"error",\s*"score": ?null.*no space left`, string(out))
		})
	}
}
