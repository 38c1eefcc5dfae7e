package console

import (
	"context"
	"fmt"
	"io"

	"lockstep/grader"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

func gradeLive(ctx context.Context, stdout, stderr io.Writer, opts grader.Options) (report.Report, error) {
	progress, stop := showProgress(stdout, stderr, len(opts.Exercises))
	defer stop()
	opts.Progress = progress
	return grader.Check(ctx, opts)
}

// showProgress draws on stderr, but not when stdout is piped: a pager may own the screen.
func showProgress(stdout, stderr io.Writer, exercises int) (progress func(grader.Update), stop func()) {
	terminal := render.Detect(stderr)
	terminal.Colour = terminal.Colour && render.Detect(stdout).Colour
	live := terminal.StartLive(stderr, exercises)
	erase := ""
	if terminal.Colour {
		erase = "\r\x1b[K" // the live line, which is drawn again below
	}
	return func(u grader.Update) {
		switch {
		case u.Done != nil:
			live.Done(u.Exercise)
		case u.Early != "":
			fmt.Fprintln(stderr, erase+earlyVerdict(u))
		default:
			live.Running(u.Exercise, u.Check, u.Fraction)
		}
	}, live.Stop
}

func earlyVerdict(u grader.Update) string {
	if u.Early == report.Fail {
		return fmt.Sprintf("%s: %s failed. The report follows.", u.Exercise, u.Check)
	}
	return fmt.Sprintf("%s: %s passed. The other checks take longer this once, while Go compiles the checker.", u.Exercise, u.Check)
}

// verdict gives the exit status. A missing exercise counts only if the user asked for it.
func verdict(results []report.Exercise, named bool) error {
	var worst error
	for _, e := range results {
		switch {
		case e.Status == report.Error:
			return errNoVerdict
		case e.Status == report.Fail, e.Status == report.Missing && named:
			worst = ErrFellShort
		}
	}
	return worst
}
