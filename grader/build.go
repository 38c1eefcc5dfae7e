package grader

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"lockstep/assignments"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/rewrite"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// mode is one way to build a submission.
type mode int

const (
	rewritten mode = iota // under the controlled scheduler
	raced                 // with the race detector, and only its blocks reported
	plain                 // untouched
	modes
)

func modeOf(check exercise.Check) mode {
	switch check {
	case exercise.Stress:
		return raced
	case exercise.Bench:
		return plain
	}
	return rewritten
}

// binary is a child that is built when it is first needed.
type binary struct {
	mu   sync.Mutex
	path string
}

// Compile builds an attempt against its family, even an untouched starter, and runs nothing.
func (a *Attempt) Compile(ctx context.Context) error {
	if a.problem != nil {
		return a.problem
	}
	if a.exercise.ByTests() {
		return a.compileTests(ctx)
	}
	_, err := a.binary(ctx, plain)
	return locateMistake(a.exercise, err)
}

// Close removes the attempt's binaries.
func (a *Attempt) Close() {
	a.suites.remove()
	for m := range a.binaries {
		if path := a.binaries[m].path; path != "" {
			_ = os.Remove(path) // closing the session tries again
		}
	}
}

// binary gives the path of the child. The caller must hold no core.
func (a *Attempt) binary(ctx context.Context, m mode) (string, error) {
	b := &a.binaries[m]
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.path != "" {
		return b.path, nil
	}
	path, err := a.build(ctx, m)
	if err == nil {
		b.path = path
		return path, nil
	}
	switch {
	case errors.Is(err, process.ErrMemory) || errors.Is(err, process.ErrCPU):
		return "", tooHardToBuild("Compiling", err, a.session.tools.Limits)
	case errors.Is(err, toolchain.ErrDiskFull) || errors.Is(err, toolchain.ErrNoRaceDetector):
		return "", err
	case m == plain:
		return "", blameCompileError(err)
	}
	// Only the untouched code can show that a failure is the student's.
	if _, plainErr := a.binary(ctx, plain); plainErr != nil {
		return "", plainErr
	}
	return "", fmt.Errorf("your code compiles, but the grader's rewritten copy does not: %w", err)
}

func (a *Attempt) build(ctx context.Context, m mode) (path string, err error) {
	defer contain(&err)
	release, err := a.session.occupy(ctx)
	if err != nil {
		return "", err
	}
	defer release()
	c, err := a.child(m)
	if err != nil {
		return "", err
	}
	return a.session.tools.Build(ctx, c)
}

// child is what the toolchain needs to build the attempt.
func (a *Attempt) child(m mode) (_ toolchain.Child, err error) {
	var files map[string][]byte
	switch m {
	case rewritten:
		if files, err = rewrite.Program(a.program); err != nil {
			return toolchain.Child{}, err
		}
	case raced:
		files = rewrite.ForStress(a.program)
	default:
		files = a.program.NativeTexts()
	}
	return toolchain.Child{
		Family: a.exercise.Family, Solution: a.exercise.ID, TypeParameters: a.program.TypeParameters(),
		Files: files, Families: a.exercise.Own.In(assignments.FamiliesFolder), Race: m == raced,
		Flawed: a.exercise.WantsSchedule && source.Starters(a.exercise.Own).Has(path.Join(a.exercise.ID, exercise.FlawedFolder)),
	}, nil
}

var (
	compileError = regexp.MustCompile(regexp.QuoteMeta(job.SubmissionPrefix) + `(.+?\.go):(\d{1,9})(?::\d+)?: (.+)`)
	tooMuchData  = regexp.MustCompile(`symbol too large|too much data`) // these come without a line
)

// blameCompileError finds the few mistakes that only the compiler sees, such as an array too large
// for memory.
func blameCompileError(err error) error {
	if tooMuchData.MatchString(err.Error()) {
		return &source.Fault{Finding: report.Finding{
			Kind: report.KindLimit, Title: "too large to build",
			Message: "Your package-level variables take more than 2 GB, which is Go's limit. Look for a huge array.",
		}}
	}
	match := compileError.FindStringSubmatch(err.Error())
	if match == nil || strings.Contains(match[3], "internal compiler error") {
		return err
	}
	line, _ := strconv.Atoi(match[2]) // at most nine digits
	return &source.Fault{Finding: report.Finding{
		Kind: report.KindBuild, Title: "does not compile", Site: report.Site{File: match[1], Line: line}, Message: match[3],
	}}
}
