package console

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"lockstep/grader"
)

// Examine prints diagnoses as doctor does, and gives the error that it exits with.
func Examine(ctx context.Context, out io.Writer, diagnoses iter.Seq[grader.Diagnosis]) (verdict error) {
	for d := range diagnoses {
		label := fmt.Sprintf("%-4s  %-13s  ", d.Health, d.Subject)
		fmt.Fprintln(out, label+strings.ReplaceAll(d.Detail, "\n", "\n"+strings.Repeat(" ", len(label))))
		if d.Health == grader.Broken {
			verdict = ErrFellShort
		}
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return verdict
}
