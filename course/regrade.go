package course

import (
	"context"
	"fmt"
	"io"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/judging"
	"lockstep/course/internal/plain"
)

// regrade grades all anew beside the reports in force, and only then changes over, in one step.
func (b *batch) regrade(ctx context.Context, out io.Writer, fetch fetcher, opts gradeOptions) error {
	if len(opts.students) > 0 && !opts.dryRun {
		if err := b.refuseToSplit(ctx); err != nil {
			return err
		}
	}
	proposed, err := judging.Propose(ctx, b.Book, b.Course, b.plan.Assignments, whoIs(opts.by))
	if err != nil {
		return err
	}
	b.plan.Proposed = proposed
	if err := b.run(ctx, fetch); err != nil {
		return err
	}
	var moves []judging.Move
	err = b.Book.View(ctx, func(l *gradebook.Ledger) error {
		moves = judging.Compare(b.Course, l, proposed, b.plan.Students)
		protected := l.Students()
		if opts.allowLower {
			lowered := slices.Sorted(slices.Values(b.plan.Students))
			protected = slices.DeleteFunc(protected, func(s string) bool { _, found := slices.BinarySearch(lowered, s); return found })
		}
		proposed = judging.Protect(b.Course, l, proposed, protected)
		return nil
	})
	if err != nil {
		return err
	}
	if opts.dryRun {
		b.printMoves(out, moves, opts)
		return nil
	}
	if err := judging.Adopt(ctx, b.Book, proposed); err != nil {
		return err
	}
	b.printMoves(out, moves, opts)
	b.plan.Proposed = nil
	return b.run(ctx, nil) // a report that was kept may still lack its benchmark
}

func (b *batch) refuseToSplit(ctx context.Context) error {
	return b.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, a := range b.plan.Assignments {
			if _, held := judging.Held(b.Course, l, a); held {
				return fmt.Errorf("all of %s must be judged alike; regrade it without --student, or add --dry-run", a.ID)
			}
		}
		return nil
	})
}

func (b *batch) printMoves(out io.Writer, moves []judging.Move, opts gradeOptions) {
	labels := map[string]string{}
	for _, s := range b.students {
		labels[s.ID] = label(s)
	}
	lower := 0
	t := plain.NewTable(out)
	for _, m := range moves {
		remark := ""
		if m.Lowers() {
			if lower++; !opts.allowLower {
				remark = "lower, so it stays " + plain.Points(m.Before)
			}
		}
		t.Row(labels[m.Student], m.Exercise, plain.Points(m.Before)+" → "+plain.Points(m.After), remark)
	}
	t.Flush()
	verb := "moves"
	if opts.dryRun {
		verb = "would move"
	}
	if opts.allowLower || lower == 0 {
		fmt.Fprintf(out, "The regrade %s %s, %d of them down.\n", verb, plain.Count(len(moves), "score"), lower)
	} else {
		fmt.Fprintf(out, "The regrade %s %s. With --allow-lower, %d more would fall.\n", verb, plain.Count(len(moves)-lower, "score"), lower)
	}
	if !opts.dryRun {
		fmt.Fprintln(out)
	}
}
