package grader

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Settings say how one [Attempt] is graded. The fields are as in [Options], except that calls of
// Progress may overlap.
type Settings struct {
	Seed      uint64
	Effort    float64
	Skip      []exercise.Check
	Reference string
	Progress  func(Update)
	Failed    func(exercise string, check report.Check)
	Focus     job.Focus
	// DeferBench leaves bench waived if it is due, so that a batch can run it after all else.
	DeferBench bool

	replay string
	unfold bool
}

// Validate says what is wrong with settings that a user has given.
func (p Settings) Validate() error {
	if p.Effort < 0 || math.IsNaN(p.Effort) || p.Effort > maxEffort {
		return fmt.Errorf("the effort must lie between 0 and %d, not %v", maxEffort, p.Effort)
	}
	for _, name := range p.Skip {
		if skippable := AllBut(); !slices.Contains(skippable, name) {
			return fmt.Errorf("cannot skip %q; the checks that can be skipped are %v", name, skippable)
		}
	}
	if info, err := os.Stat(p.Reference); p.Reference != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("%s: no such folder; give --reference the folder of solutions and mutants", p.Reference)
	}
	return nil
}

const maxEffort = 1_000_000

// AllBut lists the checks to skip so that only build, rules and the given ones run.
func AllBut(kept ...exercise.Check) []exercise.Check {
	return slices.DeleteFunc(exercise.AllChecks(), func(c exercise.Check) bool {
		return c == exercise.Build || c == exercise.Rules || slices.Contains(kept, c)
	})
}

func (p Settings) job(e exercise.Exercise, check exercise.Check) job.Job {
	return job.Job{Exercise: e, Check: check, Seed: p.Seed, Effort: cmp.Or(p.Effort, 1), Replay: p.replay, Unfold: p.unfold, Focus: p.Focus}
}

func (p Settings) tell(e exercise.Exercise, check exercise.Check, fraction float64) {
	if p.Progress != nil {
		p.Progress(Update{Exercise: e.ID, Check: check, Fraction: fraction})
	}
}
