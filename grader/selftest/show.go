package selftest

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"lockstep/grader/console"
	"lockstep/internal/exercise"
)

// choose takes no pattern to mean a course's own exercises, if it has any.
func choose(ed console.Edition, patterns []string) ([]exercise.Exercise, error) {
	catalogue, err := ed.Catalogue()
	if err != nil {
		return nil, err
	}
	own := slices.DeleteFunc(slices.Clone(catalogue.Exercises), func(e exercise.Exercise) bool { return len(e.Own) == 0 })
	if len(patterns) == 0 && len(own) > 0 {
		return own, nil
	}
	return catalogue.Match(patterns...)
}

// Show is [Run] on the exercises that patterns name, with a line for each case and then the margins.
func Show(ctx context.Context, out io.Writer, ed console.Edition, patterns []string, opts Options) error {
	exercises, err := choose(ed, patterns)
	if err != nil {
		return err
	}
	opts.Exercises, opts.Course = exercises, ed.CourseFolder()
	counts := map[string]int{}
	opts.Progress = func(c Case) {
		counts[caseLabel(c)]++
		fmt.Fprintf(out, "%-4s  %s%s\n", caseLabel(c), c, caseEffort(c))
		for _, problem := range c.Problems {
			fmt.Fprintln(out, "      "+strings.ReplaceAll(problem, "\n", "\n      "))
		}
	}
	summary, err := Run(ctx, opts)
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
		return console.ErrFellShort
	}
	return nil
}

func caseLabel(c Case) string {
	switch {
	case len(c.Problems) > 0:
		return "FAIL"
	case c.Skipped:
		return "skip"
	}
	return "ok"
}

// caseEffort says how long the checks of a case ran, and how late its worst seed found the bug.
func caseEffort(c Case) string {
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

func printMargins(out io.Writer, margins []Margin) error {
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
