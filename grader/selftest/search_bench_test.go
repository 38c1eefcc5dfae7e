package selftest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/families/queue"
	"lockstep/grader"
	"lockstep/grader/internal/source"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const referenceFolder = "../../reference"

func openSession(b *testing.B) *grader.Session {
	b.Helper()
	session, err := grader.Open(b.Context())
	require.NoError(b, err)
	b.Cleanup(func() { require.NoError(b, session.Close()) })
	return session
}

func referenceQueue(b *testing.B) *grader.Attempt {
	b.Helper()
	exercises, err := assignments.BuiltIn().Match("queues/lockfree")
	require.NoError(b, err)
	return openSession(b).Load(b.Context(), source.Folder(referenceFolder), exercises[0])
}

func runOnly(b *testing.B, attempt *grader.Attempt, check exercise.Check, plan grader.Settings) report.Check {
	b.Helper()
	plan.Skip = grader.AllBut(check)
	result := attempt.Grade(b.Context(), plan)
	if strings.Contains(result.Reason, "the family has no search") {
		b.SkipNow()
	}
	require.NotEqual(b, report.Error, result.Status, result.Reason)
	return checkOf(result, check)
}

// searchNames lists the general searches, and those that only some families bring.
func searchNames() (names []string) {
	brought := []checker.Search{gen.Collide, gen.Linger, gen.Churn(nil), gen.Seesaw(nil), gen.Interrupt(nil), gen.Lap(nil, 0, 0)}
	for _, s := range slices.Concat(queue.Object.Bind(nil).Searches, brought) {
		if !slices.Contains(names, s.Name) {
			names = append(names, s.Name)
		}
	}
	return names
}

// BenchmarkFirstFailure counts the schedules that it takes to catch each mutant of the schedules
// check: with the default mix, with each search of the family alone, and with plain stress. Each iteration
// is a seed. A miss counts as all the schedules that it ran.
func BenchmarkFirstFailure(b *testing.B) {
	session := openSession(b)
	for _, e := range assignments.All() {
		for _, s := range subjectsOf(referenceFolder, e) {
			if s.mutant.check != exercise.Schedules {
				continue
			}
			b.Run(e.ID+"/"+s.name, func(b *testing.B) {
				attempt := session.Load(b.Context(), s.submission, e)
				defer attempt.Close()
				b.Run("mix", func(b *testing.B) { firstFailure(b, attempt, exercise.Schedules, "") })
				for _, strategy := range searchNames() {
					b.Run(strategy, func(b *testing.B) { firstFailure(b, attempt, exercise.Schedules, strategy) })
				}
				b.Run("stress", func(b *testing.B) { firstFailure(b, attempt, exercise.Stress, "") })
			})
		}
	}
}

func firstFailure(b *testing.B, attempt *grader.Attempt, check exercise.Check, strategy string) {
	b.Helper()
	var schedules []int
	caught := 0
	for seed := uint64(1); b.Loop(); seed++ {
		plan := grader.Settings{Seed: seed, Focus: job.Focus{Strategy: strategy}}
		if strategy != "" {
			plan.Effort = 0.2 // about the largest share that one strategy has in the mix
		}
		result := runOnly(b, attempt, check, plan)
		if schedules = append(schedules, result.Schedules); result.Status == report.Fail {
			caught++
		}
	}
	slices.Sort(schedules)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(100*float64(caught)/float64(len(schedules)), "%caught")
	b.ReportMetric(float64(schedules[len(schedules)/2]), "median-schedules")
	b.ReportMetric(float64(slices.Max(schedules)), "max-schedules")
}

// BenchmarkScheduleRate compares judged schedules per second with those of stress and of the bare
// scheduler, on the lock-free queue with three threads of three calls. Run it on one core. Each
// iteration is a seed, and gives the three short turns, so that a machine's changing speed cancels out.
func BenchmarkScheduleRate(b *testing.B) {
	attempt := referenceQueue(b)
	type tally struct{ schedules, seconds float64 }
	var judged, bare, stress tally
	add := func(t *tally, check exercise.Check, plan grader.Settings) {
		plan.Focus.Threads, plan.Focus.Calls = 3, 3
		result := runOnly(b, attempt, check, plan)
		require.Equal(b, report.Pass, result.Status)
		t.schedules, t.seconds = t.schedules+float64(result.Schedules), t.seconds+result.Seconds
	}
	const effort = 0.25 // about as long as stress takes
	for seed := uint64(1); b.Loop(); seed++ {
		add(&bare, exercise.Schedules, grader.Settings{Seed: seed, Effort: effort, Focus: job.Focus{Unjudged: true}})
		add(&judged, exercise.Schedules, grader.Settings{Seed: seed, Effort: effort})
		add(&stress, exercise.Stress, grader.Settings{Seed: seed})
	}
	rate := func(t tally) float64 { return t.schedules / t.seconds }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(rate(judged), "judged/s")
	b.ReportMetric(rate(judged)/rate(stress), "×stress")
	b.ReportMetric(rate(judged)/rate(bare), "×bare")
}
