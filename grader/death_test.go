package grader

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/process"
	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

func TestJudgeDeath(t *testing.T) {
	const ours, theirs = "\n\ngoroutine 1 [running]:\nf()\n\tlockstep/checker/x.go:1\n", "g()\n\tlockstep/submission/a/b/b.go:2\n"
	crash := func(stderr string) child.Death {
		return child.Death{Cause: errors.New("exit status 2"), Stderr: stderr}
	}
	for name, tc := range map[string]struct {
		death             child.Death
		inModel, inStress string
	}{
		"memory":              {child.Death{Cause: process.ErrMemory}, "limit", "limit"},
		"CPU time":            {child.Death{Cause: process.ErrCPU}, "limit", "inconclusive"},
		"the wall clock":      {child.Death{Cause: process.ErrWall}, "error", "inconclusive"},
		"threads":             {child.Death{Cause: process.ErrThreads}, "limit", "limit"},
		"output":              {child.Death{Cause: child.ErrOutput}, "limit", "inconclusive"},
		"a stack overflow":    {crash("fatal error: stack overflow" + ours + theirs), "limit", "inconclusive"},
		"the student's panic": {crash("panic: out of memory" + ours + theirs), "panic", "panic"},
		"a fatal error":       {crash("fatal error: concurrent map writes" + ours + theirs), "panic", "panic"},
		"a wait in init":      {crash("fatal error: all goroutines are asleep - deadlock!" + ours + theirs), "deadlock", "deadlock"},
		"our panic":           {crash("panic: bug" + ours), "error", "error"},
		"a death in silence":  {crash(""), "error", "error"},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := func(check exercise.Check) string {
				switch result, err := new(Session).judgeDeath(&tc.death, job.Job{Exercise: anyCounter, Check: check}); {
				case err != nil:
					return "error"
				case result.Finding != nil:
					assert.False(t, result.Keeps(exercise.Promise{Check: exercise.Progress, Property: "lock-free"}))
					return string(result.Finding.Kind)
				default:
					return string(result.Status)
				}
			}
			assert.Equal(t, tc.inModel, outcome(exercise.Progress))
			assert.Equal(t, tc.inStress, outcome(exercise.Stress))
		})
	}
}
