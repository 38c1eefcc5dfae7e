package console

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"lockstep/grader"
	"lockstep/grader/gotests"
	"lockstep/grader/job"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

// ReplayOptions are the flags of replay.
type ReplayOptions struct {
	Dir     string
	Sandbox SandboxChoice
	Unfold  bool
}

// Replay runs the schedule of a token again.
func (ed Edition) Replay(ctx context.Context, out, stderr io.Writer, text string, opts ReplayOptions) error {
	if gotests.IsToken(text) {
		return replayTest(ctx, out, text, opts)
	}
	token, err := job.ParseToken(text)
	if err != nil {
		return err
	}
	root, exercises, err := ed.selectExercises(opts.Dir, []string{token.Exercise})
	if err != nil {
		return err
	}
	result, err := grader.Replay(ctx, root, exercises[0], token, grader.ReplayOptions{Sandbox: ed.confines(ctx, stderr, opts.Sandbox), Unfold: opts.Unfold})
	if err != nil {
		return err
	}
	if err := render.Detect(out).Replay(out, result); err != nil {
		return err
	}
	if !opts.Unfold && isFolded(result) {
		fmt.Fprintln(stderr, "--unfold shows the rows that are left out.")
	}
	return verdict([]report.Exercise{result}, true)
}

// isFolded reports whether a trace has a note in the place of rows.
func isFolded(e report.Exercise) bool {
	standsIn := func(e report.Event) bool { return e.Kind == report.EventNote && strings.HasPrefix(e.Text, "…") }
	return slices.ContainsFunc(e.Checks, func(c report.Check) bool {
		return slices.ContainsFunc(c.Findings(), func(f *report.Finding) bool { return f.Trace != nil && slices.ContainsFunc(f.Trace.Events, standsIn) })
	})
}

// replayCommand is what to type before a token, from the folder where check ran.
func (ed Edition) replayCommand(dir string, sandbox bool) string {
	command := ed.Program + " replay"
	if sandbox {
		command += " --sandbox"
	}
	if ed.Course != nil && *ed.Course != "" {
		command += " --course " + shellQuote(*ed.Course)
	}
	if dir != "" {
		command += " --dir " + shellQuote(dir)
	}
	return command
}

var plainPath = regexp.MustCompile(`^[\pL\pN_./-]+$`)

func shellQuote(path string) string {
	switch {
	case plainPath.MatchString(path):
		return path
	case runtime.GOOS == "windows":
		return `"` + path + `"`
	default:
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
}
