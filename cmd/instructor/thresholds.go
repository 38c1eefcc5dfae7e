package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/cmd/internal/cli"
	"lockstep/grader/console"
	"lockstep/grader/selftest"
)

func newThresholdsCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "thresholds [PATTERN...]",
		Short: "Measure right solutions, and propose thresholds for speed",
		Long: `Thresholds measures the reference and the second solutions of each exercise. It prints the
lines for the promise "throughput" in its exercise.toml, and changes no file. Run it on
a quiet machine.

No pattern means a course's own exercises, or else all whose speed is graded.`,
		Example: `  lockstep thresholds queues/lockfree
  lockstep selftest queues/lockfree --slow   then see that slow code fails`,
		ValidArgsFunction: cli.CompleteExercises(ed),
	}
	var opts selftest.Options
	cli.AddSandboxFlag(cmd, &opts.Sandbox)
	cli.AddCourseFlag(cmd, ed)
	cmd.Flags().StringVar(&opts.Reference, "reference", "./reference", "the solutions are in `DIR`")
	cobra.CheckErr(cmd.MarkFlagDirname("reference"))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		return selftest.Thresholds(cmd.Context(), cmd.OutOrStdout(), ed, patterns, opts)
	}
	return cmd
}
