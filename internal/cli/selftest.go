package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"lockstep/grader/selftest"
	"lockstep/internal/exercise"
)

// AddSelftest adds the command selftest to root. A student's copy lacks this file.
func AddSelftest(root *cobra.Command) { root.AddCommand(newSelftestCommand(instructors())) }

func newSelftestCommand(ed edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "selftest [PATTERN...]",
		Short: "Test the grader on the reference solutions and their mutants",
		Long: `Selftest checks that every reference and second solution gets full marks, that every
starter compiles and counts as missing, and that every mutant gets the finding it names.

In a course that has exercises of its own, no pattern means those.`,
		Example: `  lockstep selftest
  lockstep selftest queues --solutions --seeds 20   look for false alarms
  lockstep selftest lists/lazy --name no-tail       run one mutant`,
		ValidArgsFunction: ed.completeExercises,
	}
	var opts selftest.Options
	addSandboxFlag(cmd, &opts.Sandbox)
	ed.addCourseFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&opts.Reference, "reference", "./reference", "`folder` of solutions and mutants")
	flags.IntVar(&opts.Seeds, "seeds", 1, "grade each case on `N` seeds")
	flags.Uint64Var(&opts.FirstSeed, "first-seed", 1, "start at this `seed`, to split a long run or to repeat one seed")
	flags.Float64Var(&opts.Effort, "effort", 1, "multiply every search budget by this `factor`")
	flags.StringVar(&opts.Name, "name", "", "run only the mutants and second solutions with this `text` in their names")
	skip := flags.StringSlice("skip", nil, "`checks` to leave out, with their mutants, such as stress,bench")
	mutants := flags.Bool("mutants", false, "run only the mutants")
	solutions := flags.Bool("solutions", false, "run only the references and second solutions")
	cobra.CheckErr(errors.Join(cmd.MarkFlagDirname("reference"), cmd.RegisterFlagCompletionFunc("skip", completeChecks)))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) (err error) {
		if opts.Seeds < 1 || opts.FirstSeed < 1 || opts.Effort <= 0 {
			return usageError(cmd, errors.New("--seeds, --first-seed and --effort must be more than 0"))
		}
		if opts.Exercises, err = ed.toSelftest(patterns); err != nil {
			return err
		}
		opts.Course = ed.courseFolder()
		for _, name := range *skip {
			opts.Skip = append(opts.Skip, exercise.Check(strings.TrimSpace(name)))
		}
		if *mutants {
			opts.Roles = append(opts.Roles, selftest.Mutant)
		}
		if *solutions {
			opts.Roles = append(opts.Roles, selftest.Reference, selftest.Second)
		}
		return runSelftest(cmd.Context(), cmd.OutOrStdout(), opts)
	}
	return cmd
}

func (ed edition) toSelftest(patterns []string) ([]exercise.Exercise, error) {
	catalogue, err := ed.catalogue()
	if err != nil {
		return nil, err
	}
	own := slices.DeleteFunc(slices.Clone(catalogue.Exercises), func(e exercise.Exercise) bool { return len(e.Own) == 0 })
	if len(patterns) == 0 && len(own) > 0 {
		return own, nil
	}
	return catalogue.Match(patterns...)
}

func runSelftest(ctx context.Context, out io.Writer, opts selftest.Options) error {
	counts := map[string]int{}
	opts.Progress = func(c selftest.Case) {
		counts[caseLabel(c)]++
		fmt.Fprintf(out, "%-4s  %s%s\n", caseLabel(c), c, caseEffort(c))
		for _, problem := range c.Problems {
			fmt.Fprintln(out, "      "+strings.ReplaceAll(problem, "\n", "\n      "))
		}
	}
	summary, err := selftest.Run(ctx, opts)
	if err != nil {
		return err
	}
	for _, gap := range summary.Gaps {
		fmt.Fprintln(out, "FAIL ", gap)
	}
	if err := printMargins(out, summary.Margins); err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%d ok, %d failed, %d skipped\n", counts["ok"], counts["FAIL"]+len(summary.Gaps), counts["skip"])
	if !summary.OK() {
		return errFellShort
	}
	return nil
}

func caseLabel(c selftest.Case) string {
	switch {
	case len(c.Problems) > 0:
		return "FAIL"
	case c.Skipped:
		return "skip"
	}
	return "ok"
}

// caseEffort says how long the checks of a case ran, and how late its worst seed found the bug.
func caseEffort(c selftest.Case) string {
	seconds, foundIn := 0.0, 0
	for _, result := range c.Results {
		for _, check := range result.Checks {
			seconds += check.Seconds
			if check.Finding != nil {
				foundIn = max(foundIn, check.Finding.FoundIn)
			}
		}
	}
	switch {
	case foundIn > 0:
		return fmt.Sprintf(" (%.1f s, found by schedule %d)", seconds, foundIn)
	case seconds > 0:
		return fmt.Sprintf(" (%.1f s)", seconds)
	}
	return ""
}

func printMargins(out io.Writer, margins []selftest.Margin) error {
	if len(margins) == 0 {
		return nil
	}
	measure := func(value *float64) string {
		if value == nil {
			return "-"
		}
		return strconv.FormatFloat(*value, 'g', 4, 64)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nEXERCISE\tPROMISE\tWORST CORRECT\tBOUND\tBEST MUTANT\tUNIT")
	for _, m := range margins {
		relation := "≤"
		if m.AtLeast {
			relation = "≥"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s %s\t%s\t%s\n",
			m.Exercise, m.Promise, measure(m.WorstCorrect), relation, measure(&m.Bound), measure(m.BestMutant), m.Unit)
	}
	return table.Flush()
}
