package cli

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newCheckCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [PATTERN...]",
		Short: "Grade a submission",
		Long: `Check grades the solutions in a folder, each in <assignment>/<exercise>/*.go. One that lies
elsewhere, or in a zip, is found by its folder or package.

A pattern is an assignment (queues) or an exercise (queues/lockfree). With none, it
checks what the folder holds, or the exercise that the current folder is in.

It exits with 0 if nothing failed and nothing named is missing, with 1 if the
submission fell short, and with 2 if the command was wrong or grading broke down.`,
		Example: `  lockstep check                          everything in this folder
  lockstep check queues/lockfree          one exercise
  lockstep check --watch                  whatever you save, until Ctrl-C
  lockstep check --dir ~/coursework mutex one assignment, in another folder
  lockstep check --skip stress,bench      a quick look, without the real machine
  lockstep check --effort 20 --seed 7     a long hunt through other schedules
  lockstep check --sandbox --dir alice    in the sandbox, or not at all
  lockstep check --html report.html       a page that walks through each failure
  lockstep check --since origin/main      what you have changed and not pushed
  lockstep check --format gradescope --output results.json`,
		ValidArgsFunction: CompleteExercises(ed),
	}
	var opts console.CheckOptions
	addDirFlag(cmd, &opts.Dir)
	AddCourseFlag(cmd, ed)
	addSandboxFlags(cmd, &opts.Sandbox)
	flags := cmd.Flags()
	flags.BoolVar(&opts.JSON, "json", false, "print the report as JSON, and nothing else")
	flags.BoolVar(&opts.Watch, "watch", false, "keep running, and check an exercise whenever it is saved")
	flags.StringVar(&opts.Format, "format", "text", "print the report in `FORMAT`: "+strings.Join(console.CheckFormats, ", "))
	flags.StringVar(&opts.Output, "output", "", "write the report to `FILE`, and not to standard output")
	flags.StringVar(&opts.Since, "since", "", "check only the exercises whose source has changed since a git `COMMIT`")
	flags.StringVar(&opts.HTML, "html", "", "also write the report to `FILE` as a web page")
	flags.Uint64Var(&opts.Seed, "seed", 1, "the seed `N` that picks scenarios and schedules")
	flags.Float64Var(&opts.Effort, "effort", cmp.Or(ed.Effort, 1), "multiply the search's budget by `FACTOR`")
	flags.StringSliceVar(&opts.Skip, "skip", nil, "leave out `CHECK,...`; the score is then provisional")
	flags.StringVar(&opts.Reference, "reference", "", "also compare speed with the solutions in `DIR`")
	cobra.CheckErr(errors.Join(
		cmd.MarkFlagFilename("html", "html"),
		cmd.MarkFlagDirname("reference"),
		cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(console.CheckFormats, cobra.ShellCompDirectiveNoFileComp)),
		cmd.RegisterFlagCompletionFunc("skip", CompleteChecks),
	))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		if opts.JSON && !flags.Changed("format") {
			opts.Format = "json"
		}
		return ed.Check(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), patterns, opts)
	}
	return cmd
}
