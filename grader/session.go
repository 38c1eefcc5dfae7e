package grader

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"lockstep/grader/internal/machine"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/rules"
	"lockstep/grader/internal/sandbox"
	"lockstep/grader/internal/toolchain"
)

// maxCores bounds the memory that builds and children take together on a large machine.
const maxCores = 8

// Session shares one toolchain and the machine's cores between attempts. It is safe for
// concurrent use.
type Session struct {
	tools *toolchain.Toolchain
	cores int
	width int                 // how many slots there are
	slots *semaphore.Weighted // a build or a child holds one, and bench holds all

	machine  machine.Lock // the same, between processes
	unlocked atomic.Bool  // the lock could not be had

	controls sync.Map // what a reference skips, by its [control]

	sandboxed bool
	cramped   bool // the machine has less memory than the usual limits need
	// Only tests change these.
	limits, rehearsalLimits process.Limits
	rules                   ruleBook
}

// Open finds the Go toolchain. The caller must call Close.
func Open(ctx context.Context) (*Session, error) {
	tools, err := toolchain.Open(ctx)
	if err != nil {
		return nil, err
	}
	cores := min(runtime.GOMAXPROCS(0), maxCores)
	return &Session{
		tools: tools, cores: cores, width: cores, slots: semaphore.NewWeighted(int64(cores)),
		machine: machine.Default(), limits: childLimits, rehearsalLimits: rehearsalLimits, rules: rules.Check,
	}, nil
}

// TrySandbox says why this machine has no sandbox, or gives nil if it has one.
func TrySandbox(ctx context.Context) error { return sandbox.Check(ctx) }

// OpenSandboxed is [Open] for code that is not trusted. It fails where the sandbox cannot be had.
func OpenSandboxed(ctx context.Context) (*Session, error) {
	if err := TrySandbox(ctx); err != nil {
		return nil, fmt.Errorf("the sandbox is not available, so no code was run: %w", err)
	}
	s, err := Open(ctx)
	if err == nil {
		s.sandboxed = true
	}
	return s, err
}

func open(ctx context.Context, sandboxed bool) (*Session, error) {
	if sandboxed {
		return OpenSandboxed(ctx)
	}
	return Open(ctx)
}

// Close removes the session's temporary folder.
func (s *Session) Close() error { return s.tools.Close() }

// ForgetSubmissions keeps what the session compiles of submissions out of Go's build cache, as
// suits code that is graded once. Call it before the first attempt.
func (s *Session) ForgetSubmissions() { s.tools.ForgetSubmissions() }

// Cores is the number of attempts that are worth grading at once.
func (s *Session) Cores() int { return s.cores }

// isCold reports whether a build has found Go's cache to lack the checker.
func (s *Session) isCold() bool {
	select {
	case <-s.tools.Cold():
		return true
	default:
		return false
	}
}

// occupy waits until a core is free. Whoever holds one must not wait for more.
func (s *Session) occupy(ctx context.Context) (release func(), err error) {
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	leave := s.makeWayForBenchmarks(ctx)
	return func() { leave(); s.slots.Release(1) }, nil
}

// makeWayForBenchmarks waits for those of other processes. After one vain wait it gives up on
// them: a benchmark notices a busy machine, and grading matters more.
func (s *Session) makeWayForBenchmarks(ctx context.Context) (release func()) {
	if !s.unlocked.Load() {
		release, err := s.machine.Share(ctx)
		if err == nil {
			return release
		}
		if ctx.Err() == nil {
			s.unlocked.Store(true)
		}
	}
	return func() {}
}

// occupyAll waits until no other work of ours runs, in this process or another.
func (s *Session) occupyAll(ctx context.Context) (release func(), err error) {
	if err := s.slots.Acquire(ctx, int64(s.width)); err != nil {
		return nil, err
	}
	leave, err := s.machine.Own(ctx)
	if err != nil {
		s.slots.Release(int64(s.width))
		return nil, cmp.Or[error](context.Cause(ctx), untimedError(err.Error()))
	}
	return func() { leave(); s.slots.Release(int64(s.width)) }, nil
}
