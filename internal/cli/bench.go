package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/grader/scaling"
)

type benchOptions struct {
	dir, reference, format, html, svg string
	sockets                           int
	sandbox                           sandboxFlags
}

var benchFormats = map[string]func(io.Writer, scaling.Result) error{"text": scaling.WriteText, "go": scaling.WriteGo}

func newBenchCommand(ed edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [PATTERN...]",
		Short: "Show how solutions scale, measured and modelled",
		Long: `Bench prints two tables for each workload of an exercise. The measured one times your
code on this machine's cores, in turn with a public baseline. The modelled one runs it on
1 to 64 cores of the cache model, and is the same on every machine.

Patterns are as for check. It grades nothing, but exits with 1 if a solution does not
build, gives wrong results, or is named and missing.`,
		Example: `  lockstep bench queues/lockfree            tables for one exercise
  lockstep bench locks --svg locks.svg      all the locks on one plot, for a slide
  lockstep bench locks --html locks.html    a page with the plots and the tables
  lockstep bench locks --sockets 2          model a machine with two sockets
  lockstep bench --format go > new.txt      for benchstat`,
		ValidArgsFunction: ed.completeExercises,
	}
	var opts benchOptions
	addDirFlag(cmd, &opts.dir)
	ed.addCourseFlag(cmd)
	opts.sandbox.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&opts.reference, "reference", "", "also compare speed with the solutions in `DIR`")
	flags.StringVar(&opts.format, "format", "text", "print in `FORMAT`: text, or go for Go's benchmark format")
	flags.StringVar(&opts.html, "html", "", "also write plots and tables to `FILE` as a web page")
	flags.StringVar(&opts.svg, "svg", "", "also draw the plots in `FILE`")
	flags.IntVar(&opts.sockets, "sockets", 1, "spread the modelled cores over `N` sockets, 1 or 2")
	cobra.CheckErr(errors.Join(
		cmd.MarkFlagDirname("reference"),
		cmd.MarkFlagFilename("html", "html"),
		cmd.MarkFlagFilename("svg", "svg"),
		cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"text", "go"}, cobra.ShellCompDirectiveNoFileComp)),
	))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		if err := opts.validate(); err != nil {
			return err
		}
		return ed.bench(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), patterns, opts)
	}
	return cmd
}

func (o benchOptions) validate() error {
	switch {
	case benchFormats[o.format] == nil:
		return fmt.Errorf("--format %q: choose text or go", o.format)
	case o.sockets != 1 && o.sockets != 2:
		return fmt.Errorf("--sockets %d: the model has 1 or 2", o.sockets)
	case o.html != "" && o.html == o.svg:
		return fmt.Errorf("--html and --svg both name %s; give each a file of its own", o.html)
	}
	return errors.Join(checkOutputFile("html", o.html, "report.html"), checkOutputFile("svg", o.svg, "report.svg"))
}

func (ed edition) bench(ctx context.Context, stdout, stderr io.Writer, patterns []string, opts benchOptions) error {
	root, exercises, err := ed.selectExercises(opts.dir, patterns)
	if err != nil {
		return err
	}
	sandboxed := ed.confines(ctx, stderr, opts.sandbox)
	progress, stop := showProgress(stdout, stderr, len(exercises))
	results, err := grader.Scaling(ctx, grader.Options{
		Dir: root, Exercises: exercises, Known: ed.known(), Seed: 1, Reference: opts.reference, Sandbox: sandboxed, Progress: progress,
	}, opts.sockets)
	stop()
	if err != nil {
		return err
	}
	var outcomes []report.Exercise
	for _, r := range results {
		if err := benchFormats[opts.format](stdout, r); err != nil {
			return err
		}
		outcomes = append(outcomes, report.Exercise{Status: r.Status})
	}
	if opts.format == "text" && slices.ContainsFunc(results, scaling.Result.HasFigures) {
		fmt.Fprintln(stdout, scaling.Legend)
	}
	if err := errors.Join(plot(stderr, opts.html, results, scaling.WriteHTML), plot(stderr, opts.svg, results, scaling.WriteSVG)); err != nil {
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
