package grader

import (
	"context"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"lockstep/assignments"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Most wrong code fails one of the controlled checks within moments, but nobody knows which. So for a
// student who is waiting, all of them run at once. The report stays the same.
var controlled = []exercise.Check{exercise.Sequential, exercise.Schedules, exercise.Progress, exercise.Cost}

// headStart lets sequential find a plain mistake first, since its finding is the easiest to read.
const headStart = 30 * time.Millisecond

// OpenForSaves is [Open] for checking the same exercises again and again, with [Options.Failed] set.
func OpenForSaves(ctx context.Context, sandboxed bool) (*Session, error) {
	s, err := open(ctx, sandboxed)
	if err == nil {
		s.tools.KeepEngines()
		s.width = max(s.cores, len(controlled))
		s.slots = semaphore.NewWeighted(int64(s.width))
	}
	return s, err
}

// Prepare spares the first check of some exercises a part of its work. The session must be from [OpenForSaves].
func (s *Session) Prepare(ctx context.Context, exercises []exercise.Exercise) error {
	var children []toolchain.Child
	for _, e := range exercises {
		if !e.ByTests() {
			children = append(children, toolchain.Child{Family: e.Family, Families: e.Own.In(assignments.FamiliesFolder)})
		}
	}
	return s.tools.Prepare(ctx, children)
}

// hurry starts all the controlled checks.
func (s *stages) hurry(ctx context.Context) {
	s.start(ctx, exercise.Sequential)
	if s.running[exercise.Sequential] != nil {
		_, _ = s.attempt.binary(ctx, rewritten) // the checks report any error
		select {
		case <-s.ended(exercise.Sequential):
		case <-time.After(headStart):
		}
	}
	s.start(ctx, controlled...)
}

// herald tells of failures as they are found.
type herald struct {
	mu   sync.Mutex
	told []exercise.Check
}

// announce keeps quiet once an earlier check has failed, since the cause is probably the same.
func (h *herald) announce(a *Attempt, plan Settings, name exercise.Check, result report.Check) {
	h.mu.Lock()
	defer h.mu.Unlock()
	order := a.exercise.Checks()
	earlier := func(c exercise.Check) bool { return slices.Index(order, c) < slices.Index(order, name) }
	if plan.Failed == nil || result.Status != report.Fail || slices.ContainsFunc(h.told, earlier) {
		return
	}
	var shown report.Check // a copy, since presenting changes it
	if text, err := json.Marshal(result); err == nil && json.Unmarshal(text, &shown) == nil {
		shown.Name, h.told = name, append(h.told, name)
		a.present(&shown)
		plan.Failed(a.exercise.ID, shown)
	}
}
