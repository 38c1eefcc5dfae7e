package grader

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/paired"
	"lockstep/grader/internal/source"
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
type Counter struct{}
func New(int) *Counter { return new(Counter) }
func (*Counter) Next(int) int {
`+body+"\n}\n"), 0o666))
	return root
}

func TestASlowSolutionIsToldWhereItIsFurthestBehind(t *testing.T) {
	c := contest{exercise: named("lists/lazy")[0], yardsticks: []report.Yardstick{report.Baseline}, Race: paired.Race{
		Points: []paired.Point{{Workload: "reads", Threads: 1}, {Workload: "writes", Threads: 2}},
		Contenders: []paired.Timer{
			func(at paired.Point, _ uint64) (float64, error) { return 400 / float64(at.Threads*at.Threads), nil },
			func(paired.Point, uint64) (float64, error) { return 10_000, nil },
		},
		Probe: func() (float64, error) { return 1, nil },
	}}
	check, err := c.judge([]exercise.Promise{atLeast(exercise.AgainstBaseline, 0.05), atLeast(exercise.AgainstReference, 1)})
	require.NoError(t, err)
	require.Equal(t, report.Fail, check.Status)
	assert.Equal(t, report.KindSpeed, check.Finding.Kind)
	assert.Contains(t, check.Finding.Message, "0.02 times the speed of the baseline, and needs at least 0.05")
	assert.Contains(t, check.Finding.Message, "writes workload at a thread count of 2, with 100 operations a second against 10000")
	assert.Equal(t, report.Skip, check.Promises[1].Status, "the reference is not at hand")
}

// BenchmarkVerdictRates shows how often bench fails right and slow code. An iteration is one whole
// check, so -benchtime 100x makes 100 trials. The machine must be otherwise idle.
func BenchmarkVerdictRates(b *testing.B) {
	for _, subject := range []struct {
		id       string
		promises []exercise.Promise
	}{
		{id: "queues/lockfree"},
		{id: "lists/lazy"},
		// A spin lock has the most to fear from a busy machine, so it gets a threshold here.
		{"mutex/peterson", []exercise.Promise{atLeast(exercise.AgainstBaseline, 0.1)}},
	} {
		b.Run(subject.id+"/quiet", func(b *testing.B) {
			rig := newBenchRig(b)
			assert.Zero(b, failureRate(b, rig, rig.load(referenceFolder, subject.id, subject.promises...)))
		})
		b.Run(subject.id+"/busy", func(b *testing.B) {
			rig := newBenchRig(b)
			keepOneCoreBusy(b)
			assert.Zero(b, failureRate(b, rig, rig.load(referenceFolder, subject.id, subject.promises...)))
		})
		// Raising the threshold, unlike adding a delay, leaves the code as noisy as it really is.
		b.Run(subject.id+"/half", func(b *testing.B) {
			rig := newBenchRig(b)
			twice := atLeast(exercise.AgainstBaseline, 2*typicalRatio(rig, subject.id))
			assert.GreaterOrEqual(b, failureRate(b, rig, rig.load(referenceFolder, subject.id, twice)), 0.95)
		})
	}
}

func failureRate(b *testing.B, rig benchRig, attempt *Attempt) float64 {
	require.NoError(b, attempt.Compile(b.Context()))
	verdicts, reasons := map[report.Status]float64{}, map[string]int{}
	for b.Loop() {
		result, check := rig.grade(attempt, "")
		require.NotEqual(b, report.Error, result.Status, result.Reason)
		verdicts[check.Status]++
		if check.Status == report.Inconclusive {
			reasons[check.Reason]++
		}
	}
	for reason, times := range reasons {
		b.Logf("%d inconclusive: %s", times, reason)
	}
	for _, status := range []report.Status{report.Pass, report.Fail, report.Inconclusive} {
		b.ReportMetric(100*verdicts[status]/float64(b.N), "%"+string(status))
	}
	return verdicts[report.Fail] / float64(b.N)
}

func typicalRatio(rig benchRig, id string) (ratio float64) {
	require.NoError(rig, rig.load(referenceFolder, id).compete(rig.Context(), Settings{}, func(c *contest) error {
		for began := time.Now(); time.Since(began) < 5*time.Second; {
			if _, err := c.Next(); err != nil {
				return err
			}
		}
		ratio = c.ratio(report.Baseline).Median
		return nil
	}))
	return ratio
}

func keepOneCoreBusy(b *testing.B) {
	// The loop also ends if this process dies.
	busy := exec.CommandContext(b.Context(), "sh", "-c", "while kill -0 $PPID; do :; done")
	if err := busy.Start(); err != nil {
		b.Skip("no shell to keep a core busy with:", err)
	}
	b.Cleanup(func() { _ = busy.Wait() }) // it reports being killed
}

// atLeast promises a ratio of throughputs, for one point.
func atLeast(yardstick exercise.Property, ratio float64) exercise.Promise {
	return exercise.Promise{Check: exercise.Bench, Property: yardstick, Bound: ratio, Points: 1}
}
