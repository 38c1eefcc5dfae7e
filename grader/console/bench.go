package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/grader/scaling"
)

// BenchOptions are the flags of bench.
type BenchOptions struct {
	Dir, Reference, Format, HTML, SVG string
	Sockets                           int
	Sandbox                           SandboxChoice
}

var benchFormats = map[string]func(io.Writer, scaling.Result) error{"text": scaling.WriteText, "go": scaling.WriteGo}

func (o BenchOptions) validate() error {
	switch {
	case benchFormats[o.Format] == nil:
		return fmt.Errorf("--format %q: choose text or go", o.Format)
	case o.Sockets != 1 && o.Sockets != 2:
		return fmt.Errorf("--sockets %d: the model has 1 or 2", o.Sockets)
	case o.HTML != "" && o.HTML == o.SVG:
		return fmt.Errorf("--html and --svg both name %s; give each a file of its own", o.HTML)
	}
	return errors.Join(checkOutputFile("html", o.HTML, "report.html"), checkOutputFile("svg", o.SVG, "report.svg"))
}

// Bench shows how solutions scale.
func (ed Edition) Bench(ctx context.Context, stdout, stderr io.Writer, patterns []string, opts BenchOptions) error {
	if err := opts.validate(); err != nil {
		return err
	}
	root, exercises, err := ed.selectExercises(opts.Dir, patterns)
	if err != nil {
		return err
	}
	sandboxed := ed.confines(ctx, stderr, opts.Sandbox)
	progress, stop := showProgress(stdout, stderr, len(exercises))
	results, err := grader.Scaling(ctx, grader.Options{
		Dir: root, Exercises: exercises, Known: ed.Known(), Seed: 1, Reference: opts.Reference, Sandbox: sandboxed, Progress: progress,
	}, opts.Sockets)
	stop()
	if err != nil {
		return err
	}
	var outcomes []report.Exercise
	for _, r := range results {
		if err := benchFormats[opts.Format](stdout, r); err != nil {
			return err
		}
		outcomes = append(outcomes, report.Exercise{Status: r.Status})
	}
	if opts.Format == "text" && slices.ContainsFunc(results, scaling.Result.HasFigures) {
		fmt.Fprintln(stdout, scaling.Legend)
	}
	if err := errors.Join(plot(stderr, opts.HTML, results, scaling.WriteHTML), plot(stderr, opts.SVG, results, scaling.WriteSVG)); err != nil {
		return err
	}
	return verdict(outcomes, len(patterns) > 0)
}

// plot writes a file if one was asked for. It does not replace an old plot with an empty one.
func plot(stderr io.Writer, file string, results []scaling.Result, draw func(io.Writer, []scaling.Result) error) error {
	if file == "" {
		return nil
	}
	if !slices.ContainsFunc(results, scaling.Result.HasFigures) {
		fmt.Fprintf(stderr, "Did not write %s: there are no figures to draw\n", file)
		return nil
	}
	return save(stderr, file, draw, results)
}
