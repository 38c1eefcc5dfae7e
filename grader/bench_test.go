package grader

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/pprof/profile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/paired"
	"lockstep/grader/internal/source"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const referenceFolder = "../reference"

// benchRig grades exercises on bench alone.
type benchRig struct {
	testing.TB
	session *Session
}

func newBenchRig(tb testing.TB) benchRig {
	session, err := Open(tb.Context())
	require.NoError(tb, err)
	tb.Cleanup(func() { assert.NoError(tb, session.Close()) })
	return benchRig{tb, session}
}

// load gives an exercise the promises, if there are any, in place of its own.
func (r benchRig) load(dir, id string, promises ...exercise.Promise) *Attempt {
	e := named(id)[0]
	if promises != nil {
		e.Promises = promises
	}
	return r.session.Load(r.Context(), source.Folder(dir), e)
}

func (r benchRig) grade(attempt *Attempt, reference string) (report.Exercise, report.Check) {
	result := attempt.Grade(r.Context(), Settings{Seed: 1, Skip: AllBut(exercise.Bench), Reference: reference})
	if result.Status == report.Error {
		return result, report.Check{}
	}
	return result, result.Checks[len(result.Checks)-1]
}

// counterWith writes a warm-up whose Next has the given body, on line 7.
func counterWith(t *testing.T, body string) string {
	root := t.TempDir()
	dir := filepath.Join(root, "warmup", "counter")
	require.NoError(t, os.MkdirAll(dir, 0o777))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "counter.go"), []byte(`package counter
import "time"
const nap = time.Hour
type Counter struct{ n int; kept []byte }
func New(int) *Counter { return new(Counter) }
func (c *Counter) Next(int) int {
`+body+"\n}\n"), 0o666))
	return root
}

func TestASlowSolutionIsToldWhereItIsFurthestBehind(t *testing.T) {
	trial := speedTrial{contest: &contest{baseline: "a lock", yardsticks: []report.Yardstick{report.Baseline}, Race: paired.Race{
		Points: []paired.Point{{Workload: "reads", Threads: 1}, {Workload: "writes", Threads: 1}},
		Sweeps: []paired.Sweep{{Throughput: [][]float64{{4e6, 1e6}, {1e7, 1e7}}}},
	}}}
	slow := trial.behind(report.Baseline, report.Measure{Name: "one thread", Measured: 0.2, Bound: 0.3})
	assert.Equal(t, "writes", slow.workload)
	assert.Equal(t, "With one thread, your code ran at 0.2 times the speed of the baseline (a lock), and needs at least 0.3. "+
		"On the writes workload a call took 1,000 ns, against 100.", slow.message)
}

func TestTimeIsChargedToTheInnermostLineOfTheStudents(t *testing.T) {
	frame := func(name, file string, line int64) *profile.Location {
		return &profile.Location{Line: []profile.Line{{Function: &profile.Function{Name: name, Filename: file}, Line: line}}}
	}
	own := job.SubmissionPrefix + "a/b/b.go"
	at, ok := activityOf(&profile.Sample{Location: []*profile.Location{
		frame("runtime.mallocgc", "malloc.go", 1), frame("fmt.Sprintf", "print.go", 2), frame("b.helper", own, 30), frame("b.Lock", own, 9),
	}})
	require.True(t, ok)
	assert.Equal(t, activity{report.Site{File: "a/b/b.go", Line: 30}, "in fmt.Sprintf"}, at)
	_, ok = activityOf(&profile.Sample{Location: []*profile.Location{frame("runtime.gcDrain", "mgc.go", 1)}})
	assert.False(t, ok)

	warm, cold := activity{Site: report.Site{File: "a/b/b.go", Line: 9}}, activity{Site: report.Site{File: "a/b/b.go", Line: 5}}
	assert.Equal(t, []report.Spot{
		{Site: at.Site, Cost: "about 75% of your code's time, in fmt.Sprintf"}, {Site: warm.Site, Cost: "about 20% of your code's time"},
	}, hotSpots(map[activity]int64{at: 15, warm: 4, cold: 1}))
}

// atLeast promises one thread's speed, for one point.
func atLeast(ratio float64, floors exercise.Floors) exercise.Promise {
	return exercise.Promise{Check: exercise.Bench, Property: exercise.Throughput, Bound: ratio, Points: 1, Floors: floors}
}
