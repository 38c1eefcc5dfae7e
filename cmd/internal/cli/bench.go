package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newBenchCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [PATTERN...]",
		Short: "Show how solutions scale, measured and modelled",
		Long: `Bench prints two tables for each workload of an exercise. The measured one times your
code on this machine's cores, in turn with a public baseline. The modelled one runs it on
1 to 64 cores of the cache model, and is the same on every machine.

A plot shows one workload of one family. If the exercises have several, --plot takes the one
with the most curves, unless it names another, as in --plot timedmutex/patient/misses.

Patterns are as for check. It grades nothing, but exits with 1 if a solution does not
build, gives wrong results, or is named and missing.`,
		Example: `  lockstep bench queues/lockfree            tables for one exercise
  lockstep bench locks --plot misses        one plot for a slide, in misses.svg
  lockstep bench locks --svg locks.svg      all the plots on one sheet
  lockstep bench locks --html locks.html    a page with the plots and the tables
  lockstep bench locks --sockets 2          model a machine with two sockets
  lockstep bench --format go > new.txt      for benchstat`,
		ValidArgsFunction: CompleteExercises(ed),
	}
	var opts console.BenchOptions
	addDirFlag(cmd, &opts.Dir)
	AddCourseFlag(cmd, ed)
	addSandboxFlags(cmd, &opts.Sandbox)
	flags := cmd.Flags()
	flags.StringVar(&opts.Reference, "reference", "", "also compare speed with the solutions in `DIR`")
	flags.StringVar(&opts.Format, "format", "text", "print in `FORMAT`: text, or go for Go's benchmark format")
	flags.StringVar(&opts.HTML, "html", "", "also write plots and tables to `FILE` as a web page")
	flags.StringVar(&opts.SVG, "svg", "", "also draw the plots in `FILE`")
	flags.StringVar(&opts.Plot, "plot", "", "draw one plot, in `NAME`.svg or the file of --svg: measured, modelled or misses")
	flags.IntVar(&opts.Sockets, "sockets", 1, "spread the modelled cores over `N` sockets, 1 or 2")
	cobra.CheckErr(errors.Join(
		cmd.MarkFlagDirname("reference"),
		cmd.MarkFlagFilename("html", "html"),
		cmd.MarkFlagFilename("svg", "svg"),
		cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"text", "go"}, cobra.ShellCompDirectiveNoFileComp)),
		cmd.RegisterFlagCompletionFunc("plot", cobra.FixedCompletions([]string{"measured", "modelled", "misses"}, cobra.ShellCompDirectiveNoFileComp)),
	))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		return ed.Bench(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), patterns, opts)
	}
	return cmd
}
