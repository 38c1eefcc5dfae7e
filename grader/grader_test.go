package grader

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"lockstep/checker/failure"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// anyCounter is the warm-up with every primitive allowed.
var anyCounter = exercise.Exercise{
	ID: "warmup/counter", Family: "counter", Allows: exercise.Everything,
	Promises: []exercise.Promise{{Check: exercise.Progress, Property: "lock-free", Bound: 100_000, Points: 5, Defining: true}},
}

const (
	counterFile = "warmup/counter/counter.go"
	// What follows it starts on line 6.
	counterHead = "package counter\nimport (\"sync\"; \"sync/atomic\")\ntype C struct{ n atomic.Int64; mu sync.Mutex }\n" +
		"func New(int) *C { return new(C) }\n\n"
	rightNext = "func (c *C) Next(int) int { return int(c.n.Add(1) - 1) }\n"
	lossyNext = "func (c *C) Next(int) int { n := c.n.Load(); c.n.Store(n + 1); return int(n) }\n"
)

var realTime = []exercise.Check{exercise.Stress}

func submit(t *testing.T, files map[string]string) string {
	t.Helper()
	tree := fstest.MapFS{}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	dir := filepath.Join(t.TempDir(), "Zoë's work")
	require.NoError(t, os.CopyFS(dir, tree))
	return dir
}

func quickly(dir string) Options {
	return Options{Dir: dir, Exercises: []exercise.Exercise{anyCounter}, Seed: 1, Effort: 0.01, Skip: realTime}
}

func gradeOne(t *testing.T, opts Options) report.Exercise {
	t.Helper()
	r, err := Check(t.Context(), opts)
	require.NoError(t, err)
	require.NotEqual(t, report.Error, r.Exercises[0].Status, r.Exercises[0].Reason)
	return r.Exercises[0]
}

func firstFailure(t *testing.T, e report.Exercise) report.Check {
	t.Helper()
	for _, c := range e.Checks {
		if c.Status == report.Fail {
			return c
		}
	}
	require.FailNow(t, "no check failed")
	return report.Check{}
}

func statuses(e report.Exercise) string {
	var all []string
	for _, c := range e.Checks {
		all = append(all, fmt.Sprintf("%s:%s", c.Name, c.Status))
	}
	return strings.Join(all, " ")
}

// privateTemp gives the folder that temporary files go to from now on.
func privateTemp(t *testing.T) string {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	return dir
}

func assertEmpty(t *testing.T, dir string) {
	t.Helper()
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestRightWorkPassesWhateverItsSurroundings(t *testing.T) {
	dir := submit(t, map[string]string{
		"go.mod":                         "module example.org/hw\ngo 1.99\ntoolchain go1.99.0\nrequire example.org/gone v1.0.0\n",
		"go.work":                        "broken",
		counterFile:                      "\uFEFF//go:build go1.21\r\n\r\n" + strings.ReplaceAll(counterHead+rightNext, "\n", "\r\n"),
		"warmup/counter/é more_linux.go": "package counter\nimport \"example.org/hw/util\"\nfunc init() { for range util.N { println(\"panic: no\") } }",
		"warmup/counter/x_test.go":       "broken",
		"warmup/counter/x.s":             "broken",
		"warmup/counter/x.syso":          "broken",
		"warmup/counter/x.c":             "broken",
		"util/util.go":                   "package util\n//go:generate false\nconst N = 2",
	})
	temp := privateTemp(t)
	for name, value := range map[string]string{
		"GOFLAGS": "-mod=vendor -tags=race", "GOOS": "plan9", "GOARCH": "386", "GOWORK": filepath.Join(dir, "go.work"),
		"GO111MODULE": "off", "GODEBUG": "panicnil=1",
	} {
		t.Setenv(name, value)
	}
	opts := quickly(dir)
	var updates []Update
	opts.Progress = func(u Update) { updates = append(updates, u) }
	e := gradeOne(t, opts)
	assert.Equal(t, "build:pass rules:pass sequential:pass schedules:pass progress:pass stress:skip", statuses(e))
	assert.Equal(t, 10.0, *e.Score)
	assert.True(t, e.Provisional)
	assert.Equal(t, &e, updates[len(updates)-1].Done)
	assertEmpty(t, temp)
}

func TestAFailureSkipsWhatFollowsAndCanBeReplayed(t *testing.T) {
	dir := submit(t, map[string]string{counterFile: strings.ReplaceAll(counterHead, "sync.Mutex", "sync.Locker") + lossyNext})
	e := gradeOne(t, quickly(dir))
	assert.Equal(t, "build:pass rules:pass sequential:pass schedules:fail progress:skip stress:skip", statuses(e))
	assert.Equal(t, "schedules failed", e.Checks[4].Reason)
	assert.Equal(t, 2.0, *e.Score)
	finding := firstFailure(t, e).Finding
	require.Len(t, finding.Trace.Sources, 1)
	assert.Equal(t, strings.TrimSpace(lossyNext), finding.Trace.Sources[0].Lines[5])

	token, err := job.ParseToken(finding.Replay)
	require.NoError(t, err)
	again, err := Replay(t.Context(), dir, named(token.Exercise)[0], token, ReplayOptions{})
	require.NoError(t, err)
	assert.Equal(t, "build:pass rules:pass schedules:fail", statuses(again))
	assert.Equal(t, finding.Message, firstFailure(t, again).Finding.Message)
}

func TestWhatOnlyTheCompilerOrADeadChildShows(t *testing.T) {
	for name, tc := range map[string]struct{ code, want, words string }{
		"too large to compile": {"func f() { var a [1 << 60]int; a[0]++ }", "build build :7", "large"},
		"a panic in init":      {`func init() { panic("\x1b[2Jboom") }`, "sequential panic :7", ": [2Jboom"},
		"a huge allocation":    {"var a = make([]byte, 1<<47)", "sequential limit", "memory limit"},
	} {
		t.Run(name, func(t *testing.T) {
			if strings.Contains(tc.want, "limit") && runtime.GOOS != "linux" {
				t.Skip("other systems may grant memory that is never touched")
			}
			e := gradeOne(t, quickly(submit(t, map[string]string{counterFile: counterHead + rightNext + tc.code})))
			c := firstFailure(t, e)
			assert.Contains(t, fmt.Sprintf("%s %s :%d", c.Name, c.Finding.Kind, c.Finding.Line), tc.want)
			assert.Equal(t, counterFile, c.Finding.File)
			assert.Contains(t, c.Finding.Message, tc.words)
			assert.Zero(t, *e.Score)
		})
	}
}

func TestTheCompilersOwnTroubleIsNotTheStudents(t *testing.T) {
	for output, students := range map[string]bool{
		"lockstep/submission/a/b/b.go:3:5: invalid map key":                           true,
		"<autogenerated>:1: lockstep/submission/a/b.big: symbol too large":            true,
		"lockstep/submission/a/b/b.go:3:5: internal compiler error: bad type":         false,
		"# lockstep/submission/a/b\ncompile: writing output: no space left on device": false,
		"lockstep/submission/a/b: compile: signal: killed":                            false,
	} {
		_, blamed := errors.AsType[*source.Fault](blameCompileError(errors.New(output)))
		assert.Equal(t, students, blamed, output)
	}
}

func TestOneBrokenExerciseAffectsNoOther(t *testing.T) {
	opts := quickly(submit(t, map[string]string{counterFile: counterHead + rightNext, "mutex/peterson/p.go": "package peterson\n\nfunc {"}))
	ourFault := anyCounter
	ourFault.Family = "nonexistent"
	opts.Exercises = []exercise.Exercise{ourFault, {ID: "mutex/peterson"}, {ID: "lists/lazy"}, anyCounter}
	r, err := Check(t.Context(), opts)
	require.NoError(t, err)
	for i, want := range []report.Status{report.Error, report.Fail, report.Missing, report.Pass} {
		assert.Equal(t, want, r.Exercises[i].Status, r.Exercises[i].Reason)
	}
	assert.Nil(t, r.Exercises[0].Score)
	assert.Equal(t, "func {", r.Exercises[1].Checks[0].Finding.Trace.Sources[0].Lines[2])
}

func TestCancellingLeavesNothingBehind(t *testing.T) {
	opts := quickly(submit(t, map[string]string{counterFile: counterHead + rightNext}))
	temp := privateTemp(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts.Effort, opts.Skip = 1000, AllBut(exercise.Schedules)
	opts.Progress = func(u Update) {
		if u.Check == exercise.Schedules {
			cancel()
		}
	}
	_, err := Check(ctx, opts)
	assert.ErrorIs(t, err, context.Canceled)
	assertEmpty(t, temp)
}

func TestWithoutACCompilerStressIsWaived(t *testing.T) {
	if runtime.GOOS == "darwin" {
		t.Skip("the race detector needs none here")
	}
	t.Setenv("CC", "no-such-cc")
	opts := quickly(submit(t, map[string]string{counterFile: counterHead + rightNext}))
	opts.Skip = AllBut(exercise.Stress)
	e := gradeOne(t, opts)
	assert.Equal(t, report.Pass, e.Status)
	assert.True(t, e.Checks[5].Waived)
	assert.Contains(t, e.Checks[5].Reason, "no-such-cc was not found")
}

func TestWhatStopsEveryExercise(t *testing.T) {
	_, err := Check(t.Context(), Options{Skip: []exercise.Check{exercise.Rules}})
	assert.ErrorContains(t, err, `cannot skip "rules"`)
	_, err = Replay(t.Context(), ".", named("warmup")[0], job.Token{Exercise: "no/such", Check: exercise.Schedules}, ReplayOptions{})
	assert.ErrorIs(t, err, failure.ErrBadToken)
	t.Setenv("PATH", "")
	_, err = Check(t.Context(), Options{})
	assert.ErrorIs(t, err, toolchain.ErrNoGo)
}

func TestAVerdictNeedsGrounds(t *testing.T) {
	kept := []report.Promise{{Name: "lock-free", Status: report.Pass}}
	progress := job.Job{Exercise: anyCounter, Check: exercise.Progress}
	assert.NoError(t, validate(report.Check{Status: report.Pass, Promises: kept}, progress))
	assert.NoError(t, validate(report.Check{Status: report.Inconclusive}, job.Job{Check: exercise.Stress}))
	for _, status := range []report.Status{report.Pass, report.Fail, report.Inconclusive, report.Skip, ""} {
		assert.Error(t, validate(report.Check{Status: status}, progress), status)
	}
}

func TestPrintable(t *testing.T) {
	assert.Equal(t, "a\tb\n[0m→é\uFFFD", printable("a\tb\r\n\x1b[0m\u202e→é\u009b\xff", 99))
	assert.Equal(t, "éé…", printable("ééé", 2))
	assert.Equal(t, "ééé", printable("ééé", 3))
}
