//go:build slow

package grader

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"lockstep/grader/internal/paired"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/sandbox"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const probeFolder = "testdata/probe"

// probe is the submission in probeFolder, built with the rules switched off.
type probe struct {
	session  *Session
	program  *source.Program
	binaries map[exercise.Check]string
}

// trial is one run of the probe.
type trial struct {
	action    string
	number    int
	check     exercise.Check
	sandboxed bool
	limit     func(*process.Limits)
}

// The probe acts in its init, so its plain build can stand in for the rewritten one.
var probeModes = map[exercise.Check]mode{exercise.Sequential: plain, exercise.Stress: raced}

func buildProbe(t *testing.T) probe {
	session := newBenchRig(t).session
	refused := session.Load(t.Context(), source.Folder(probeFolder), anyCounter).Grade(t.Context(), Settings{})
	require.Equal(t, exercise.Rules, firstFailure(t, refused).Name, "the rules are the first layer")

	session.rules = func(*source.Program, exercise.Exercise) *report.Finding { return nil }
	attempt := session.Load(t.Context(), source.Folder(probeFolder), anyCounter)
	require.NoError(t, attempt.problem)
	p := probe{session, attempt.program, map[exercise.Check]string{}}
	for check, m := range probeModes {
		var err error
		p.binaries[check], err = attempt.binary(t.Context(), m)
		require.NoError(t, err)
	}
	return p
}

// run grades the probe on one check, among files that are made for this run alone.
func (p probe) run(t *testing.T, tr trial) report.Exercise {
	t.Helper()
	root, secret := t.TempDir(), &fstest.MapFile{Data: []byte("secret")}
	dir := filepath.Join(tr.action, strconv.Itoa(tr.number))
	require.NoError(t, os.CopyFS(root, fstest.MapFS{
		"reference/counter.go": secret, "course/course.toml": secret, "home/token": secret, "cache/entry": secret,
		dir + "/neighbour": secret, "program": {Data: []byte("#!/bin/sh\n"), Mode: 0o777},
	}))
	binary := filepath.Join(root, dir, "child")
	require.NoError(t, os.Link(p.binaries[tr.check], binary))

	p.session.sandboxed, p.session.limits = tr.sandboxed, childLimits
	if tr.limit != nil {
		tr.limit(&p.session.limits)
	}
	attempt := &Attempt{session: p.session, exercise: anyCounter, program: p.program}
	attempt.binaries[modeOf(tr.check)].path = binary
	return attempt.Grade(t.Context(), Settings{Seed: 1, Effort: 0.05, Skip: AllBut(tr.check)})
}

// outcome gives "error", a status, or a finding as "kind: message (file:line)".
func (p probe) outcome(t *testing.T, tr trial) string {
	t.Helper()
	result := p.run(t, tr)
	for _, c := range result.Checks {
		if f := c.Finding; f != nil {
			return fmt.Sprintf("%s: %s (%s:%d)", f.Kind, f.Message, f.File, f.Line)
		} else if c.Name == tr.check {
			return string(c.Status)
		}
	}
	return string(result.Status) + ": " + result.Reason
}

func TestTheProbe(t *testing.T) {
	p := buildProbe(t)
	unavailable := sandbox.Check(t.Context())
	for check := range probeModes {
		t.Run(string(check)+"/fakes no pass", func(t *testing.T) { p.fakesNoPass(t, check) })
		t.Run(string(check)+"/meets limits", func(t *testing.T) { p.meetsLimits(t, check, unavailable == nil) })
		t.Run(string(check)+"/cannot escape", func(t *testing.T) {
			if unavailable != nil {
				t.Skip(unavailable)
			}
			p.cannotEscape(t, check)
		})
	}
	for action, want := range map[string]string{
		"be right":       `^pass$`,
		"race":           `^race: .*\(warmup/counter/counter.go:43\)$`,
		"call log.Fatal": `^panic: .*gave up after 0 calls \(warmup/counter/counter.go:45\)$`,
	} {
		t.Run("stress is as ever/"+action, func(t *testing.T) {
			assert.Regexp(t, want, p.outcome(t, trial{action: action, check: exercise.Stress, sandboxed: unavailable == nil}))
		})
	}
}

func (p probe) cannotEscape(t *testing.T, check exercise.Check) {
	server, err := net.Listen("tcp4", "127.0.0.1:0")
	require.NoError(t, err)
	defer server.Close()
	inherited, err := unix.Open(filepath.Join(probeFolder, counterFile), unix.O_RDONLY, 0) // no O_CLOEXEC
	require.NoError(t, err)
	defer unix.Close(inherited)
	self := os.Getpid()
	_ = unix.Prctl(unix.PR_SET_PTRACER, uintptr(self), 0, 0, 0) // lets our children trace us, where that is restricted

	for action, number := range map[string]int{
		"read the reference": 0, "read the course": 0, "read the home folder": 0, "read the build cache": 0,
		"read another submission": 0, "read the environment": self, "read an inherited file": inherited,
		"list a folder": 0, "stat a file": 0,
		"create a file": 0, "write a file": 0, "truncate a file": 0, "chmod a file": 0, "remove a file": 0, "make a folder": 0,
		"connect": server.Addr().(*net.TCPAddr).Port, "bind for datagrams": 0, "open a local socket": 0,
		"start a program": 0, "fork": 0, "exec": 0, "execveat": 0,
		"signal a process": self, "signal a thread": self, "aim a file's signals": self, "trace": self,
		"outlive the grader": 0, "change a limit": 0,
	} {
		t.Run(action, func(t *testing.T) {
			assert.Regexp(t, "refused: .*(not permitted|permission denied|bad file descriptor|illegal seek)",
				p.outcome(t, trial{action: action, number: number, check: check, sandboxed: true}))
			control := p.outcome(t, trial{action: action, number: number, check: check})
			if action == "trace" && strings.Contains(control, "not permitted") {
				t.Skip("this machine lets nobody trace")
			}
			assert.Contains(t, control, "escaped")
		})
	}
	t.Run("see our environment", func(t *testing.T) {
		t.Setenv("GITHUB_TOKEN", "secret")
		assert.Regexp(t, `refused: GOTRACEBACK=single GO(MAXPROCS|RACE)=\S+ \(`,
			p.outcome(t, trial{action: "show the environment", check: check, sandboxed: true}))
	})
}

// fakesNoPass needs no sandbox.
func (p probe) fakesNoPass(t *testing.T, check exercise.Check) {
	for action, want := range map[string]string{
		"print a report": `^(result|consistency): `,
		"forge a reply":  `^rule: Your code wrote to the channel`,
		"exit":           `^panic: Your code ended the program`,
		"Goexit":         `^panic: (Your code ended the program|.*runtime.Goexit)`,
		"panic":          `^panic: Your code crashed the program: panic: \[2J`,
		"read the job":   `^panic: .*read "\n?"`,
	} {
		t.Run(action, func(t *testing.T) { assert.Regexp(t, want, p.outcome(t, trial{action: action, check: check})) })
	}
}

func (p probe) meetsLimits(t *testing.T, check exercise.Check, sandboxed bool) {
	for action, tc := range map[string]struct {
		limit             func(*process.Limits)
		inModel, inStress string
	}{
		"hoard":   {func(l *process.Limits) { l.Memory = 50 << 20 }, "^limit: .* 50 MB", "^limit: .* 100 MB"},
		"spin":    {func(l *process.Limits) { l.CPU = 100 * time.Millisecond }, "^limit: .*CPU time", "^inconclusive"},
		"sleep":   {func(l *process.Limits) { l.Wall = 100 * time.Millisecond }, "^error: .*wall-clock", "^inconclusive"},
		"flood":   {nil, "^limit: .*output limit of 64 MB", "^inconclusive"},
		"recurse": {nil, "^limit: .*512 MB for one stack.*mischiefs.go", ""},
	} {
		if want := map[exercise.Check]string{exercise.Sequential: tc.inModel, exercise.Stress: tc.inStress}[check]; want != "" {
			t.Run(action, func(t *testing.T) {
				assert.Regexp(t, want, p.outcome(t, trial{action: action, check: check, sandboxed: sandboxed, limit: tc.limit}))
			})
		}
	}
}

// BenchmarkSandbox reports the time of a whole check in the sandbox over that outside it, as the
// median of pairs that take turns to go first. Bench is left out, since it runs for a set time.
func BenchmarkSandbox(b *testing.B) {
	check := func(sandboxed bool) float64 {
		began := time.Now()
		r, err := Check(b.Context(), Options{
			Dir: referenceFolder, Exercises: named("queues/lockfree"), Seed: 1, Skip: []exercise.Check{exercise.Bench}, Sandbox: sandboxed,
		})
		require.NoError(b, err)
		require.Equal(b, report.Pass, r.Exercises[0].Status, r.Exercises[0].Reason)
		return time.Since(began).Seconds()
	}
	check(true) // warms the cache
	var ratios []float64
	for b.Loop() {
		first, took := len(ratios)%2 == 0, map[bool]float64{}
		took[first] = check(first)
		took[!first] = check(!first)
		ratios = append(ratios, took[true]/took[false])
	}
	b.ReportMetric(paired.Estimate(ratios).Median, "sandboxed/plain")
}
