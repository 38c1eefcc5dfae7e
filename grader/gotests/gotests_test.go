//go:build slow

package gotests_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/gotests"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

const module = "testdata/module"

func run(t *testing.T, opts gotests.Options, packages ...string) map[string]report.Test {
	t.Helper()
	opts.Dir, opts.Packages, opts.Seed, opts.Effort = module, packages, 1, 0.1
	result, err := gotests.Run(t.Context(), opts)
	require.NoError(t, err)
	require.NotEmpty(t, result.Tests)
	byName := map[string]report.Test{}
	for _, test := range result.Tests {
		byName[test.Name] = test
	}
	return byName
}

func assertMarked(t *testing.T, site report.Site) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(module, site.File))
	require.NoError(t, err)
	assert.Contains(t, strings.Split(string(text), "\n")[site.Line-1], "// here")
}

func replay(t *testing.T, f *report.Finding) report.Test {
	t.Helper()
	token, err := gotests.ParseToken(f.Replay)
	require.NoError(t, err)
	test, err := gotests.Replay(t.Context(), module, token, false)
	require.NoError(t, err)
	return test
}

func TestEverydayTestsPass(t *testing.T) {
	tests := run(t, gotests.Options{}, "./everyday")
	for name, test := range tests {
		assert.Equal(t, report.Pass, test.Status, "%s: %s %+v", name, test.Reason, test.Finding)
		assert.Equal(t, name == "TestOneGoroutine" || name == "TestLongLoopThatOnlyReadsIsNoSpin", test.Schedules == 1, "%s ran %d times", name, test.Schedules)
	}
	assert.Equal(t, []string{"Every schedule leaves idle goroutines, started at goroutines_test.go:15, goroutines_test.go:21, goroutines_test.go:22."},
		tests["TestIdleWorkers"].Notes)
	assert.Equal(t, []string{"Skipped: TestOneGoroutine/skips."}, tests["TestOneGoroutine"].Notes)
}

func TestSetUpIsPartOfEveryScheduleAndNoLeak(t *testing.T) {
	tests := run(t, gotests.Options{}, "./setup")
	assert.Equal(t, report.Pass, tests["TestAsksTheWorker"].Status)
	assert.Greater(t, tests["TestAsksTheWorker"].Schedules, 100)
	assert.Equal(t, report.Test{Package: "example.com/m/setup", Name: "TestOneGoroutine", Status: report.Pass, Schedules: 1}, tests["TestOneGoroutine"])
}

func TestEachBugIsFoundAtItsLine(t *testing.T) {
	tests := run(t, gotests.Options{}, "./bugs")
	assert.NoFileExists(t, filepath.Join(module, "bugs", "litter"), "a test that fails is not cleaned up")
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, report.Fail, test.Status, test.Reason)
			f := test.Finding
			assert.True(t, strings.HasPrefix(strings.ToLower(name), "test"+string(f.Kind)), "it is a %s: %s", f.Kind, f.Message)
			assertMarked(t, f.Site)
			assert.NotEmpty(t, f.Trace.Events)
			assert.Less(t, len(f.Replay), 150, "it is not shrunk")
		})
	}
	leak := tests["TestLeakInSomeSchedules"]
	again := replay(t, leak.Finding)
	require.NotNil(t, again.Finding)
	assert.Equal(t, leak.Finding.Trace, again.Finding.Trace)

	var page bytes.Buffer
	require.NoError(t, render.TestsHTML(&page, report.Tests{Tests: []report.Test{leak, tests["TestRaceDespiteASleep"]}}, "v", "lockstep replay"))
	for _, want := range []string{"2 failed", "goroutine leak", "blocked for ever", leak.Finding.Replay} {
		assert.Contains(t, page.String(), want)
	}
}

func TestHostileClockOutrunsASleep(t *testing.T) {
	test := run(t, gotests.Options{Run: "Settle", Hostile: true}, "./everyday")["TestSleepLetsAGoroutineSettle"]
	require.Equal(t, report.Fail, test.Status)
	assert.Equal(t, report.Fail, replay(t, test.Finding).Status)
}

func TestRunPicksSubtests(t *testing.T) {
	tests := run(t, gotests.Options{Run: "^TestOneGoroutine$/names"}, "./everyday")
	assert.Len(t, tests, 1)
	assert.Empty(t, tests["TestOneGoroutine"].Notes, "the subtest that skips has run")
}

func TestParallelTestsAlsoRunTogether(t *testing.T) {
	tests := run(t, gotests.Options{}, "./together")
	assert.Equal(t, report.Pass, tests["TestAside"].Status)
	require.Equal(t, report.Fail, tests["TestOne"].Status)
	assert.Equal(t, report.KindRace, replay(t, tests["TestOne"].Finding).Finding.Kind)
}

func TestWhatCannotBeControlledIsSkipped(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(file, nil, 0o600))
	t.Setenv("FILE_TO_REMOVE", file)
	tests := run(t, gotests.Options{}, "./outside")
	for name, reason := range map[string]string{
		"TestFailsOnlyOnce":          "It has failed once",
		"TestIsCalledUnderALock":     "whose lock the scheduler cannot see",
		"TestComparesTwoClocks":      "real clock",
		"TestLooksForIdleGoroutines": "runtime.Stack",
		"TestSpinsBesideABubble":     "stay busy",
		"TestAsksForIt":              "not today",
		"TestBlocksInTheNetwork":     "It blocks in net.(*TCPListener).Accept",
		"TestIsCalledByAServer":      "has started a goroutine",
	} {
		assert.Equal(t, report.Skip, tests[name].Status, name)
		assert.Contains(t, tests[name].Reason, reason)
		assertMarked(t, tests[name].Site)
	}
	assert.Equal(t, report.Pass, tests["TestStillRuns"].Status)
}
