package grader

import (
	"context"
	"runtime"

	"golang.org/x/sync/semaphore"

	"lockstep/grader/internal/toolchain"
)

// maxCores bounds the memory that builds and children take together on a large machine.
const maxCores = 8

// Session shares one toolchain and the machine's cores between attempts. It is safe for
// concurrent use.
type Session struct {
	tools *toolchain.Toolchain
	cores int
	slots *semaphore.Weighted // a build or a child holds one, and bench holds all
}

// Open finds the Go toolchain. The caller must call Close.
func Open(ctx context.Context) (*Session, error) {
	tools, err := toolchain.Open(ctx)
	if err != nil {
		return nil, err
	}
	cores := min(runtime.GOMAXPROCS(0), maxCores)
	return &Session{tools: tools, cores: cores, slots: semaphore.NewWeighted(int64(cores))}, nil
}

// Close removes the session's temporary folder.
func (s *Session) Close() error { return s.tools.Close() }

// Cores is the number of attempts that are worth grading at once.
func (s *Session) Cores() int { return s.cores }

// occupy waits until n cores are free. Whoever holds some must not wait for more.
func (s *Session) occupy(ctx context.Context, n int) (release func(), err error) {
	if err := s.slots.Acquire(ctx, int64(n)); err != nil {
		return nil, err
	}
	return func() { s.slots.Release(int64(n)) }, nil
}

// occupyAll waits until no other work of ours runs.
func (s *Session) occupyAll(ctx context.Context) (release func(), err error) {
	return s.occupy(ctx, s.cores)
}
