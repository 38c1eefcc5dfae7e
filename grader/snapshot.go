package grader

import (
	"context"
	"errors"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// Snapshot is the source of one exercise as plain data, to be graded later or elsewhere.
type Snapshot = source.Snapshot

// Capture reads an exercise from the submission in dir, and runs nothing. It finds none where
// there are no files, or only the starter.
func Capture(dir string, e exercise.Exercise) (snapshot Snapshot, found bool, err error) {
	defer contain(&err)
	snapshot, err = source.Capture(dir, e)
	if errors.Is(err, source.ErrMissing) {
		return Snapshot{}, false, nil
	}
	return snapshot, err == nil, err
}

// LoadSnapshot is [Session.Load] for captured source.
func (s *Session) LoadSnapshot(ctx context.Context, snapshot Snapshot, e exercise.Exercise) *Attempt {
	if snapshot.Refusal != nil {
		return &Attempt{session: s, exercise: e, problem: &source.Fault{Finding: *snapshot.Refusal}}
	}
	return s.Load(ctx, snapshot.Submission(), e)
}
