package selftest

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader"
	"lockstep/grader/console"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// How many times slower than right solutions a proposal lets code be.
const (
	// One thread's bound lies between the reference and its slow mutants, unless a right solution needs it lower.
	belowReference = 3
	belowSlowest   = 1.7
	// Right solutions differ much more under contention, by how they back off and how fair they are:
	// one of our barriers has a 22nd of its reference's throughput.
	belowContended = 25
)

// belowModelled is the same for the model: 4 on 4 cores, and 8 on 16.
func belowModelled(cores int) float64 { return 2 * math.Sqrt(float64(max(cores, 4))) }

var usualCores = []int{4, 16}

// measured is a right solution's speeds.
type measured struct {
	name string
	grader.Speeds
}

// Thresholds measures the right solutions of the exercises that patterns name, and prints for each
// exercise the lines that its promise of throughput should have.
func Thresholds(ctx context.Context, out io.Writer, ed console.Edition, patterns []string, opts Options) (err error) {
	if opts.Exercises, err = choose(ed, patterns); err != nil {
		return err
	}
	if opts.Course = ed.CourseFolder(); len(patterns) == 0 {
		opts.Exercises = slices.DeleteFunc(slices.Clone(opts.Exercises), func(e exercise.Exercise) bool {
			return len(e.Own) == 0 && len(e.PromisesOf(exercise.Bench)) == 0
		})
	}
	if err := opts.validate(); err != nil {
		return err
	}
	session, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer session.Close()
	for _, e := range opts.Exercises {
		solutions, failure := measureRight(ctx, session, e, opts.referenceOf(e))
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case failure != nil:
			fmt.Fprintf(out, "# %s: no proposal: %s\n\n", e.ID, strings.ReplaceAll(failure.Error(), "\n", "\n# "))
			err = console.ErrFellShort
		default:
			fmt.Fprintln(out, proposal(e.ID, solutions))
		}
	}
	return err
}

// measureRight gives the reference first.
func measureRight(ctx context.Context, session *grader.Session, e exercise.Exercise, reference string) (all []measured, err error) {
	cores := usualCores
	if promises := e.PromisesOf(exercise.Bench); len(promises) > 0 && len(promises[0].Modelled) > 0 {
		cores = slices.Sorted(maps.Keys(promises[0].Modelled))
	}
	var needs []grader.Need
	for _, s := range subjectsOf(reference, e) {
		if s.absent {
			return nil, fmt.Errorf("it needs a reference %s", s.name)
		}
		if s.role == Reference || s.role == Second {
			attempt := session.Load(ctx, s.submission, e)
			defer attempt.Close()
			needs = append(needs, grader.Need{Attempt: attempt, Checks: []exercise.Check{exercise.Bench}})
			all = append(all, measured{name: strings.TrimSpace(string(s.role) + " " + s.name)})
		}
	}
	session.BuildTogether(ctx, needs)
	for i, need := range needs {
		if all[i].Speeds, err = need.Attempt.Speeds(ctx, grader.Settings{Seed: 1, Reference: reference}, cores); err != nil {
			return nil, fmt.Errorf("the %s: %w", all[i].name, err)
		}
	}
	return all, nil
}

// propose derives a promise's figures. A share that some solution lacks stays 0.
func propose(solutions []measured) (bound float64, floors exercise.Floors) {
	slowest := func(figure func(measured) float64) float64 {
		least := math.Inf(1)
		for _, s := range solutions {
			least = min(least, figure(s))
		}
		return least
	}
	bound = roundDown(min(solutions[0].Alone/belowReference, slowest(func(s measured) float64 { return s.Alone })/belowSlowest))
	floors.Modelled = map[int]float64{}
	for cores := range solutions[0].Modelled {
		floors.Modelled[cores] = roundDown(slowest(func(s measured) float64 { return s.Modelled[cores] }) / belowModelled(cores))
	}
	floors.Reference = exercise.Shares{
		Alone:     roundDown(min(1.0/belowReference, slowest(func(s measured) float64 { return s.Reference.Alone })/belowSlowest)),
		Contended: roundDown(min(1, slowest(func(s measured) float64 { return s.Reference.Contended })) / belowContended),
	}
	return bound, floors
}

// roundDown keeps two digits.
func roundDown(value float64) float64 {
	if value <= 0 {
		return 0
	}
	exponent := math.Floor(math.Log10(value)) - 1
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%.0f", math.Floor(value/math.Pow(10, exponent)+1e-9), exponent), 64)
	return rounded
}

// proposal is TOML, with the measurements in comments.
func proposal(id string, solutions []measured) string {
	var text strings.Builder
	fmt.Fprintf(&text, "# %s\n", id)
	for _, s := range solutions {
		fmt.Fprintf(&text, "# %s: one thread %s times the baseline", s.name, english.Number(s.Alone))
		for _, cores := range slices.Sorted(maps.Keys(s.Modelled)) {
			fmt.Fprintf(&text, "; %d cores %s", cores, english.Number(math.Round(s.Modelled[cores])))
		}
		if s.Reference.Contended > 0 {
			fmt.Fprintf(&text, "; %d threads %s times the reference", exercise.ContendingThreads, english.Number(s.Reference.Contended))
		}
		text.WriteString("\n")
	}
	bound, floors := propose(solutions)
	if bound*slowdown <= solutions[0].Alone {
		fmt.Fprintf(&text, "# One right solution is so slow that a reference made %d times slower would pass.\n", slowdown)
	}
	if floors.Reference.Contended == 0 {
		fmt.Fprintf(&text, "# For a contended share, run this again with %d cores free.\n", exercise.ContendingThreads)
	}
	number := func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
	fmt.Fprintf(&text, "bound = %s\n", number(bound))
	var modelled []string
	for _, cores := range slices.Sorted(maps.Keys(floors.Modelled)) {
		modelled = append(modelled, fmt.Sprintf("%d = %s", cores, number(floors.Modelled[cores])))
	}
	if len(modelled) > 0 {
		fmt.Fprintf(&text, "modelled = { %s }\n", strings.Join(modelled, ", "))
	}
	shares := "alone = " + number(floors.Reference.Alone)
	if floors.Reference.Contended > 0 {
		shares += ", contended = " + number(floors.Reference.Contended)
	}
	fmt.Fprintf(&text, "reference = { %s }\n", shares)
	return text.String()
}
