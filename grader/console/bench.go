package console

import (
	"cmp"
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
	Dir, Reference, Format, HTML, SVG, Plot string
	Sockets                                 int
	Sandbox                                 SandboxChoice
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
	drawSVG := scaling.WriteSVG
	if opts.Plot != "" {
		choice, err := scaling.ParseChoice(opts.Plot)
		if err != nil {
			return fmt.Errorf("--plot %s: %w", opts.Plot, err)
		}
		opts.SVG, drawSVG = cmp.Or(opts.SVG, scaling.FileName(opts.Plot)), onePlot(stderr, opts.Plot, choice)
	}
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
	if err := errors.Join(plot(stderr, opts.HTML, results, scaling.WriteHTML), plot(stderr, opts.SVG, results, drawSVG)); err != nil {
		return err
	}
	return verdict(outcomes, len(patterns) > 0)
}

// onePlot draws the fullest plot that fits a choice, and names the others that do. To refuse an
// unclear choice would waste the run that showed it to be unclear.
func onePlot(stderr io.Writer, typed string, choice scaling.Choice) func(io.Writer, []scaling.Result) error {
	return func(w io.Writer, results []scaling.Result) error {
		fitting, err := choice.Among(results)
		if err != nil {
			return fmt.Errorf("--plot %s: %w", typed, err)
		}
		if len(fitting) > 1 {
			fmt.Fprintf(stderr, "Drew %s. For another, use:\n", fitting[0].Name())
			for _, other := range fitting[1:] {
				fmt.Fprintln(stderr, "  --plot", other.Name())
			}
		}
		return fitting[0].WriteSVG(w)
	}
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
