package grader

import (
	"context"
	"slices"

	"lockstep/grader/internal/toolchain"
	"lockstep/internal/exercise"
)

// Need says which checks an attempt is about to get.
type Need struct {
	Attempt *Attempt
	Checks  []exercise.Check
	Compile bool // it is about to get [Attempt.Compile]
}

// BuildTogether saves time by linking attempts into one binary for each mode, ahead of their
// grading. It is for a course's own solutions, since each binary holds the code of all.
//
// It changes no verdict. An attempt that could disturb the others is left to be built alone, and so
// are all if their build fails, since only then does each get its own error.
func (s *Session) BuildTogether(ctx context.Context, needs []Need) {
	for m := range modes {
		var attempts []*Attempt
		for _, need := range needs {
			if a := need.Attempt; a.problem == nil && !a.program.HasPackageState() && need.has(m) {
				attempts = append(attempts, a)
			}
		}
		if len(attempts) < 2 {
			continue
		}
		paths, _ := s.buildTogether(ctx, attempts, m)
		for i, path := range paths {
			attempts[i].binaries[m].path = path
		}
	}
}

func (n Need) has(m mode) bool {
	return n.Compile && m == plain || slices.ContainsFunc(n.Checks, func(c exercise.Check) bool {
		return c != exercise.Build && c != exercise.Rules && modeOf(c) == m || c == exercise.Bench && m == rewritten // for the model
	})
}

func (s *Session) buildTogether(ctx context.Context, attempts []*Attempt, m mode) (paths []string, err error) {
	defer contain(&err)
	release, err := s.occupy(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	children := make([]toolchain.Child, len(attempts))
	for i, a := range attempts {
		if children[i], err = a.child(m); err != nil {
			return nil, err
		}
	}
	return s.tools.BuildTogether(ctx, children)
}
