package cli

import (
	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newTestCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [PACKAGES...]",
		Short: "Run Go tests under many schedules",
		Long: `Test runs the tests of any Go module as they are, each under many schedules. It finds
failed assertions, panics, data races, deadlocks and leaked goroutines, and shows a
short run for each. A test that the scheduler cannot control is skipped, with the reason.

Packages are named as for go test, and the tests run with all your rights, as they do there.

It exits with 0 if nothing failed, with 1 if a test did or a package does not compile,
and with 2 if the command was wrong or a test could not be run.`,
		Example: `  lockstep test ./...                     every test of this module
  lockstep test --run TestQueue           some tests of this package
  lockstep test --effort 20 --seed 7      a long hunt through other schedules
  lockstep test --html report.html ./...  a page that walks through each failure`,
	}
	var opts console.TestOptions
	flags := cmd.Flags()
	flags.StringVar(&opts.Run, "run", "", "run only the tests that match `REGEXP`, as go test does")
	flags.Uint64Var(&opts.Seed, "seed", 1, "the seed `N` that picks schedules")
	flags.Float64Var(&opts.Effort, "effort", 1, "multiply the search's budget by `FACTOR`")
	flags.BoolVar(&opts.Hostile, "hostile-clock", false, "let any sleep or timer end at any moment, as grading does")
	flags.BoolVar(&opts.JSON, "json", false, "print the results as JSON, and nothing else")
	flags.StringVar(&opts.HTML, "html", "", "also write the results to `FILE` as a web page")
	cobra.CheckErr(cmd.MarkFlagFilename("html", "html"))
	cmd.RunE = func(cmd *cobra.Command, packages []string) error {
		return ed.Test(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), packages, opts)
	}
	return cmd
}
