package selftest

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader"
	"lockstep/grader/console"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// BenchmarkVerdictRates shows how often bench fails right and slow code. An iteration is one whole
// check, of each right solution or each slow mutant in turn. The machine must be otherwise idle.
func BenchmarkVerdictRates(b *testing.B) {
	exercises, err := choose(console.ForInstructors(), []string{
		"locks/mcs", "lists/lazy", "queues/lockfree", "stacks/treiber", "skiplists/lockfree",
		"counting/bitonic", "hashing/striped", "stealing/chaselev", "barriers/sense",
	})
	require.NoError(b, err)
	for _, e := range exercises {
		b.Run(e.ID, func(b *testing.B) {
			right, slow := contestants(b, e)
			b.Run("right/quiet", func(b *testing.B) { assert.Zero(b, verdictRates(b, right)[report.Fail]) })
			b.Run("slow/quiet", func(b *testing.B) { assert.GreaterOrEqual(b, verdictRates(b, slow)[report.Fail], 29.0/30) })
			keepOneCoreBusy(b)
			b.Run("right/busy", func(b *testing.B) { assert.Zero(b, verdictRates(b, right)[report.Fail]) })
			b.Run("slow/busy", func(b *testing.B) { assert.Zero(b, verdictRates(b, slow)[report.Pass]) })
		})
	}
}

const ourReference = "../../reference"

func contestants(b *testing.B, e exercise.Exercise) (right, slow []*grader.Attempt) {
	session, err := grader.Open(b.Context())
	require.NoError(b, err)
	b.Cleanup(func() { assert.NoError(b, session.Close()) })
	var needs []grader.Need
	load := func(s subject) *grader.Attempt {
		needs = append(needs, grader.Need{Attempt: session.Load(b.Context(), s.submission, e), Checks: []exercise.Check{exercise.Bench}})
		return needs[len(needs)-1].Attempt
	}
	subjects := subjectsOf(ourReference, e)
	for _, s := range subjects {
		if s.role == Reference || s.role == Second {
			right = append(right, load(s))
		}
	}
	for _, s := range slowSubjects(subjects, Options{Slow: true}) {
		s.submission, err = s.tune(b.Context(), session)
		require.NoError(b, err, s.name)
		slow = append(slow, load(s))
	}
	session.BuildTogether(b.Context(), needs)
	return right, slow
}

// verdictRates also reports the seconds that a verdict takes, without building and explaining.
func verdictRates(b *testing.B, attempts []*grader.Attempt) map[report.Status]float64 {
	counts, seconds := map[report.Status]float64{}, 0.0
	for i := 0; b.Loop(); i++ {
		result := attempts[i%len(attempts)].Grade(b.Context(), grader.Settings{Seed: 1, Skip: grader.AllBut(exercise.Bench), Reference: ourReference})
		require.NotEqual(b, report.Error, result.Status, result.Reason)
		check := checkOf(result, exercise.Bench)
		counts[check.Status]++
		seconds += check.Seconds
	}
	for _, status := range []report.Status{report.Pass, report.Fail, report.Inconclusive} {
		b.ReportMetric(counts[status], string(status))
		counts[status] /= float64(b.N)
	}
	b.ReportMetric(seconds/float64(b.N), "s/verdict")
	return counts
}

func keepOneCoreBusy(b *testing.B) {
	// The loop also ends if this process dies.
	busy := exec.CommandContext(b.Context(), "sh", "-c", "while kill -0 $PPID; do :; done")
	if err := busy.Start(); err != nil {
		b.Skip("no shell to keep a core busy with:", err)
	}
	b.Cleanup(func() { _ = busy.Wait() }) // it reports being killed
}
