package course

import (
	"context"
	"fmt"
	"io"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// regrade grades all anew beside the reports in force, and only then changes over, in one step.
func (b *batch) regrade(ctx context.Context, out io.Writer, fetch fetcher, opts GradeOptions) error {
	if len(opts.Students) > 0 && !opts.DryRun {
		if err := b.refuseToSplit(ctx); err != nil {
			return err
		}
	}
	proposed, err := regrading.Propose(ctx, b.Book, b.Course, b.plan.Assignments, whoIs(opts.By))
	if err != nil {
		return err
	}
	b.plan.Proposed = proposed
	// Both runs below count as one, or they would spend two of a benchmark's tries under the same load.
	if err := b.Book.View(ctx, func(l *gradebook.Ledger) error { b.plan.Began = l.Revision(); return nil }); err != nil {
		return err
	}
	if err := b.run(ctx, fetch); err != nil {
		return err
	}
	var possible, made []regrading.Move
	err = b.Book.View(ctx, func(l *gradebook.Ledger) error {
		possible = regrading.Compare(b.Course, l, proposed, b.plan.Students)
		protected := l.Students()
		if opts.AllowLower {
			lowered := slices.Sorted(slices.Values(b.plan.Students))
			protected = slices.DeleteFunc(protected, func(s string) bool { _, found := slices.BinarySearch(lowered, s); return found })
		}
		proposed = regrading.Protect(b.Course, l, proposed, protected)
		if opts.AllowLower && len(opts.Students) == 0 { // those who have left hold nobody's score up
			regrading.Expose(b.Course, l, proposed, b.plan.Students)
		}
		made = regrading.Compare(b.Course, l, proposed, b.plan.Students)
		return nil
	})
	if err != nil {
		return err
	}
	if opts.DryRun {
		b.printMoves(out, "would move", made, possible, opts.AllowLower)
		return nil
	}
	if err := regrading.Adopt(ctx, b.Book, proposed); err != nil {
		return err
	}
	b.printMoves(out, "moves", made, possible, opts.AllowLower)
	fmt.Fprintln(out)
	b.plan.Proposed = nil
	return b.run(ctx, nil) // a report that was kept may still lack its benchmark
}

func (b *batch) refuseToSplit(ctx context.Context) error {
	return b.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, a := range b.plan.Assignments {
			if _, held := regrading.Needed(b.Course, l, a); held {
				return fmt.Errorf("all of %s must be judged alike; regrade it without --student, or add --dry-run", a.ID)
			}
		}
		return nil
	})
}

// printMoves lists the moves that are made, and then the falls that were possible and are not.
func (b *batch) printMoves(out io.Writer, verb string, made, possible []regrading.Move, allowLower bool) {
	labels := map[string]string{}
	for _, s := range b.students {
		labels[s.ID] = label(s)
	}
	t := tty.NewTable(out)
	row := func(m regrading.Move, remark string) {
		t.Row(labels[m.Student], m.Exercise, english.Points(m.Before)+" → "+english.Points(m.After), remark)
	}
	type score struct{ student, exercise string }
	fallen, withheld := map[score]bool{}, 0
	for _, m := range made {
		if row(m, ""); m.Lowers() {
			fallen[score{m.Student, m.Exercise}] = true
		}
	}
	for _, m := range possible {
		switch {
		case !m.Lowers() || fallen[score{m.Student, m.Exercise}]:
		case allowLower:
			row(m, "only without --student, since another has the same source")
		default:
			row(m, "only with --allow-lower")
			withheld++
		}
	}
	t.Flush()
	fmt.Fprintf(out, "The regrade %s %s, %d of them down.", verb, english.Count(len(made), "score"), len(fallen))
	if withheld > 0 {
		fmt.Fprintf(out, " With --allow-lower, %s would fall.", english.Count(withheld, "other"))
	}
	fmt.Fprintln(out)
}
