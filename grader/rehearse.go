package grader

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"lockstep/grader/internal/process"
	"lockstep/grader/internal/rewrite"
	"lockstep/grader/internal/rules"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// Thirty lines of Go can keep a type checker busy for years, and a goroutine cannot be stopped. So
// another process, which can be, analyses each program first. The same work is then safe to do here.

const rehearser = "lockstep-rehearsal"

func init() { process.Play(rehearser, playRehearsal) }

// rehearsalLimits are some hundred times what a long solution takes.
var rehearsalLimits = process.Limits{Memory: 1 << 30, CPU: 10 * time.Second, Wall: 10 * time.Minute}

// rehearsal is what the other process is sent.
type rehearsal struct {
	Exercise exercise.Exercise
	Bundle   source.Bundle
}

// run returns nil if the analysis ends within the limits, whatever it finds.
func (r rehearsal) run(ctx context.Context, limits process.Limits) error {
	input, err := json.Marshal(r)
	if err != nil {
		return err
	}
	var stderr strings.Builder
	cmd := process.Self(ctx, rehearser)
	cmd.Stdin, cmd.Stderr, cmd.Env = bytes.NewReader(input), &stderr, []string{"GOMAXPROCS=2"}
	switch err = limits.Run(cmd); {
	case err == nil || ctx.Err() != nil:
		return context.Cause(ctx)
	case strings.Contains(stderr.String(), "fatal error: stack overflow"):
		err = process.ErrMemory
	}
	if errors.Is(err, process.ErrMemory) || errors.Is(err, process.ErrCPU) {
		return tooHardToBuild("Checking the types of", err, limits)
	}
	return fmt.Errorf("cannot check the types: %w\n%s", err, &stderr)
}

func playRehearsal([]string) error {
	debug.SetMaxStack(256 << 20) // well under the grader's own
	var r rehearsal
	if err := json.NewDecoder(os.Stdin).Decode(&r); err != nil {
		return err
	}
	program, err := r.Bundle.Parse()
	if err != nil {
		return err
	}
	// The grader is about to meet any error again, and will report it.
	if analyse(program, r.Exercise, rules.Check) == nil {
		_, _ = rewrite.Program(program)
	}
	return nil
}
