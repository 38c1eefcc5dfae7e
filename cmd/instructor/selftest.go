package instructor

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/cmd/internal/cli"
	"lockstep/grader/console"
	"lockstep/grader/selftest"
	"lockstep/internal/exercise"
)

func newSelftestCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "selftest [PATTERN...]",
		Short: "Test the grader on the reference solutions and their mutants",
		Long: `Selftest checks that every reference and second solution gets full marks, that every
starter compiles and counts as missing, and that every mutant gets the finding it names.
One right solution of each family must also pass after edits that keep its meaning.

In a course that has exercises of its own, no pattern means those.`,
		Example: `  lockstep selftest
  lockstep selftest queues --solutions --seeds 20   look for false alarms
  lockstep selftest lists/lazy --name no-tail       run one mutant`,
		ValidArgsFunction: cli.CompleteExercises(ed),
	}
	var opts selftest.Options
	cli.AddSandboxFlag(cmd, &opts.Sandbox)
	cli.AddCourseFlag(cmd, ed)
	flags := cmd.Flags()
	flags.StringVar(&opts.Reference, "reference", "./reference", "the solutions and mutants are in `DIR`")
	flags.IntVar(&opts.Seeds, "seeds", 1, "grade each case on `N` seeds")
	flags.Uint64Var(&opts.FirstSeed, "first-seed", 1, "start at seed `N`, to split a long run or to repeat one seed")
	flags.Float64Var(&opts.Effort, "effort", 1, "multiply every search budget by `FACTOR`")
	flags.StringVar(&opts.Name, "name", "", "run only the mutants and second solutions with `TEXT` in their names")
	skip := flags.StringSlice("skip", nil, "leave out `CHECK,...` and their mutants, such as stress,bench")
	mutants := flags.Bool("mutants", false, "run only the mutants")
	solutions := flags.Bool("solutions", false, "run only the references and second solutions")
	edited := flags.Bool("edited", false, "run only right solutions with harmless edits, in each method in turn")
	flags.BoolVar(&opts.Slow, "slow", false, "run only references made five times slower, by work, prints, allocation and sleep")
	for _, other := range []string{"solutions", "edited"} {
		cmd.MarkFlagsMutuallyExclusive("slow", other)
	}
	cobra.CheckErr(errors.Join(cmd.MarkFlagDirname("reference"), cmd.RegisterFlagCompletionFunc("skip", cli.CompleteChecks)))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		if opts.Seeds < 1 || opts.FirstSeed < 1 || opts.Effort <= 0 {
			return cli.UsageError(cmd, errors.New("--seeds, --first-seed and --effort must be more than 0"))
		}
		for _, name := range *skip {
			opts.Skip = append(opts.Skip, exercise.Check(strings.TrimSpace(name)))
		}
		if *mutants {
			opts.Roles = append(opts.Roles, selftest.Mutant)
		}
		if *edited {
			opts.Roles = append(opts.Roles, selftest.Edited)
		}
		if *solutions {
			opts.Roles = append(opts.Roles, selftest.Reference, selftest.Second)
		}
		return selftest.Show(cmd.Context(), cmd.OutOrStdout(), ed, patterns, opts)
	}
	return cmd
}
