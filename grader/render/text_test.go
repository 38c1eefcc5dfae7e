package render

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

var pipe = Terminal{Width: pipeWidth, ReplayCommand: "lockstep replay"}

func textOf(t *testing.T, terminal Terminal, r report.Report) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, terminal.Report(&out, r))
	return out.String()
}

func TestAFailureIsShownInColumns(t *testing.T) {
	assert.Equal(t, `FAIL queues/lockfree  2/10
  ✓ build
  ✗ schedules   not linearizable

FAIL queues/lockfree: not linearizable (found in schedule 212, shrunk to 3 calls)

  New()
  thread 0                                 thread 1
  Enqueue(1)
  │ tail.Swap(node#2)  queue.go:1
  │                                        Enqueue(2)
  │                                        Dequeue()
  │                                        │ node#1.next.Load() → nil  queue.go:3
> │                                        └ Dequeue() → empty
  │ node#1.next.Store(node#2)  queue.go:2
  └ Enqueue(1) returns

  Here node#2 has value 1.

  queues/lockfree/queue.go:3: first := sentinel.next.Load()
  Enqueue(2) had returned before Dequeue began and nothing else was removed, so Dequeue had to
  return 1 or 2.
  Run it again: lockstep replay queues/lockfree:schedules:abc

Score: 2/10
`, textOf(t, pipe, reportOf(failed(hiddenEnqueue()))))
}

func TestEveryOtherOutcomeIsExplained(t *testing.T) {
	passed := report.Exercise{
		ID: "lists/lazy", Status: report.Pass, Score: new(10.0), MaxScore: 10, Provisional: true,
		Checks: []report.Check{
			{Name: exercise.Schedules, Status: report.Pass, Schedules: 120000, Coverage: &report.Coverage{Scenarios: 300, Exhausted: []int{90, 90, 12}}},
			report.Promised(exercise.Progress, []report.Promise{{Name: "parallel", Status: report.Pass, Measured: 12, Bound: 20000, Unit: "steps"}}),
			{Name: exercise.Stress, Status: report.Skip, Reason: "no C compiler"},
			{Name: exercise.Bench, Status: report.Inconclusive, Reason: "the machine is busy"},
		},
	}
	missing := report.Exercise{ID: "mutex/peterson", Status: report.Missing, Score: new(0.0), MaxScore: 10, Reason: "the starter is untouched"}
	broken := report.Exercise{ID: "warmup/counter", Status: report.Error, MaxScore: 10, Reason: "the disk is full"}
	assert.Equal(t, `PASS lists/lazy  10/10 (provisional)
  ✓ schedules   120,000 schedules of 300 scenarios; exhaustive up to 2 preemptions in 12 scenarios,
                up to 1 in 90
  ✓ progress
    ✓ parallel  12 steps (at most 20,000)
  - stress      skipped: no C compiler
  ? bench       inconclusive, keeps its points: the machine is busy

MISSING mutex/peterson  0/10  the starter is untouched

ERROR warmup/counter  no score
  the disk is full

Score: 10/30 (1 passed, 1 missing, 1 not graded)
The score is provisional, since not every check ran.
1 check had no clear result. That costs no points.
1 exercise could not be graded. That is a fault of Lockstep or of this machine, and is not a zero.
`, textOf(t, pipe, reportOf(passed, missing, broken)))
}

func TestACallWithoutStepsIsOneLine(t *testing.T) {
	rows := rowsOf(&report.Trace{Threads: []string{"a"}, Events: []report.Event{call(0, "Dequeue()"), blamed(returns(0, "empty"))}})
	require.Len(t, rows, 1)
	assert.Equal(t, "Dequeue() → empty", rows[0].Text)
	assert.True(t, rows[0].Blamed)
}

func TestFilesOfOneNameKeepTheirFolders(t *testing.T) {
	other := step(0, "Load()", 9)
	other.File = "helpers/queue.go"
	rows := rowsOf(&report.Trace{Threads: []string{"a"}, Events: []report.Event{step(0, "Load()", 1), other}})
	assert.Equal(t, []string{queueFile + ":1", "helpers/queue.go:9"}, []string{rows[0].Where, rows[1].Where})
}

func TestEachBrokenPromiseIsShownOnce(t *testing.T) {
	e := failed(nil)
	e.Checks = []report.Check{report.Promised(exercise.Progress, []report.Promise{
		{Name: "FCFS", Status: report.Fail, Finding: &report.Finding{Message: "It was overtaken."}},
		{Name: "starvation-free", Status: report.Fail, Finding: &report.Finding{Message: "It starved."}},
	})}
	text := textOf(t, pipe, reportOf(e))
	assert.Equal(t, 1, strings.Count(text, "It was overtaken."))
	assert.Equal(t, 1, strings.Count(text, "It starved."))
}

func TestTextFitsTheScreen(t *testing.T) {
	f := hiddenEnqueue()
	f.Trace.Threads = append(f.Trace.Threads, "thread 2", "thread 3")
	f.Trace.Events = append(f.Trace.Events, call(3, "Enqueue(3)"), step(3, "next.CompareAndSwap(nil, node#3) → true", 2))
	for screen := 60; screen <= 160; screen++ {
		text := textOf(t, Terminal{Width: screen}, reportOf(failed(f)))
		for line := range strings.SplitSeq(text, "\n") {
			require.LessOrEqual(t, tty.Width(line), screen, text)
		}
		require.Contains(t, text, "true")
	}
}

func TestALongTraceIsCutExceptInAReplay(t *testing.T) {
	f := hiddenEnqueue()
	spins := slices.Repeat([]report.Event{step(0, "spin", 1)}, 100)
	f.Trace.Events = slices.Concat(spins, []report.Event{blamed(step(0, "the culprit", 2))}, spins)
	text := textOf(t, pipe, reportOf(failed(f)))
	assert.Contains(t, text, "the culprit")
	assert.Contains(t, text, "rows left out")
	assert.Less(t, strings.Count(text, "spin"), screenful)

	var replayed strings.Builder
	require.NoError(t, pipe.Replay(&replayed, failed(f)))
	assert.Equal(t, 200, strings.Count(replayed.String(), "spin"))
}

func TestColourChangesNothingElse(t *testing.T) {
	r, coloured := reportOf(failed(hiddenEnqueue())), pipe
	coloured.Colour = true
	text := textOf(t, coloured, r)
	assert.Contains(t, text, "\x1b[1;31mFAIL\x1b[0m")
	assert.Equal(t, textOf(t, pipe, r), regexp.MustCompile("\x1b\\[[0-9;]+m").ReplaceAllString(text, ""))
}

func FuzzStudentTextCannotDriveTheTerminal(f *testing.F) {
	f.Add("\x1b[2J\x1b]0;title\a\rPASS\b\u009b31m\u202e\x9b", 80)
	f.Add("", 0)
	f.Add("  many   words\n\n\tand lines ", 5)
	f.Fuzz(func(t *testing.T, text string, extra int) {
		terminal := Terminal{Width: minWidth + extra&0xff, ReplayCommand: "replay"}
		for _, r := range textOf(t, terminal, saying(text)) {
			require.True(t, r == '\n' || !unicode.In(r, unicode.Cc, unicode.Bidi_Control), "%q got through", r)
		}
	})
}

func TestLiveProgress(t *testing.T) {
	show := func(terminal Terminal) (status, written string) {
		var out strings.Builder
		live := terminal.StartLive(&out, 2)
		live.Running("lists/lazy", exercise.Schedules, 0.4)
		live.Running("mutex/peterson", exercise.Build, 0)
		live.Done("mutex/peterson")
		live.Stop()
		return live.status(), out.String()
	}
	status, written := show(Terminal{Width: 80, Colour: true})
	assert.Equal(t, "1/2  lists/lazy schedules 40%", status)
	assert.True(t, strings.HasSuffix(written, eraseLine), "the line is erased at the end")

	_, written = show(pipe)
	assert.Empty(t, written)
}

func TestWideCharactersWrapByTheColumnsThatTheyTake(t *testing.T) {
	assert.Equal(t, []string{"计数器 队列", "锁"}, wrap("计数器 队列 锁", 12))
}
