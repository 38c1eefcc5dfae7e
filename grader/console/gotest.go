package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"lockstep/grader"
	"lockstep/grader/gotests"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

// TestOptions are the flags of test.
type TestOptions struct {
	Run, HTML     string
	JSON, Hostile bool
	Seed          uint64
	Effort        float64
}

// Test runs Go tests under the scheduler.
func (ed Edition) Test(ctx context.Context, stdout, stderr io.Writer, packages []string, opts TestOptions) error {
	if !(opts.Effort > 0) {
		return fmt.Errorf("--effort %v: give a factor above 0, such as 0.1 or 10", opts.Effort)
	}
	if err := checkOutputFile("html", opts.HTML, "report.html"); err != nil {
		return err
	}
	terminal := render.Detect(stdout)
	terminal.ReplayCommand = ed.Program + " replay"
	run := gotests.Options{Dir: ".", Packages: packages, Run: opts.Run, Seed: opts.Seed, Effort: opts.Effort, Hostile: opts.Hostile}
	var unwritten error
	if !opts.JSON {
		run.Done = func(test report.Test) { unwritten = errors.Join(unwritten, terminal.Test(stdout, test)) }
	}
	result, err := gotests.Run(ctx, run)
	if err = errors.Join(err, unwritten); err != nil {
		return err
	}
	if opts.JSON {
		err = render.WriteJSON(stdout, result)
	} else {
		err = terminal.TestTally(stdout, result)
	}
	if err == nil && opts.HTML != "" {
		err = save(stderr, opts.HTML, func(w io.Writer, r report.Tests) error {
			return render.TestsHTML(w, r, grader.Version(), terminal.ReplayCommand)
		}, result)
	}
	if err != nil {
		return err
	}
	return testVerdict(result.Tests...)
}

func replayTest(ctx context.Context, out io.Writer, text string, opts ReplayOptions) error {
	token, err := gotests.ParseToken(text)
	if err != nil {
		return err
	}
	if opts.Sandbox.Required {
		return errors.New("--sandbox: the tests of a module run with all your rights, as under go test")
	}
	test, err := gotests.Replay(ctx, cmp.Or(opts.Dir, "."), token, opts.Unfold)
	if err != nil {
		return err
	}
	if err := render.Detect(out).ReplayedTest(out, test); err != nil {
		return err
	}
	return testVerdict(test)
}

func testVerdict(tests ...report.Test) (worst error) {
	for _, test := range tests {
		switch test.Status {
		case report.Error:
			return errNoVerdict
		case report.Fail:
			worst = ErrFellShort
		default:
		}
	}
	return worst
}
