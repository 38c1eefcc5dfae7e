package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

type checkOptions struct {
	dir, reference, html  string
	format, output, since string
	json                  bool
	sandbox               sandboxFlags
	seed                  uint64
	effort                float64
	skip                  []string
}

func newCheckCommand(ed edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [PATTERN...]",
		Short: "Grade a submission",
		Long: `Check grades the solutions in a folder, each in <assignment>/<exercise>/*.go. One that lies
elsewhere, or in a zip, is found by its folder or package.

A pattern is an assignment (queues) or an exercise (queues/lockfree). With none, it
checks what the folder holds, or the exercise that the current folder is in.

It exits with 0 if nothing failed and nothing named is missing, with 1 if the
submission fell short, and with 2 if the command was wrong or grading broke down.`,
		Example: `  lockstep check                          everything in this folder
  lockstep check queues/lockfree          one exercise
  lockstep check --dir ~/coursework mutex one assignment, in another folder
  lockstep check --skip stress,bench      a quick look, without the real machine
  lockstep check --effort 20 --seed 7     a long hunt through other schedules
  lockstep check --sandbox --dir alice    in the sandbox, or not at all
  lockstep check --html report.html       a page that walks through each failure
  lockstep check --since origin/main      what you have changed and not pushed
  lockstep check --format gradescope --output results.json`,
		ValidArgsFunction: ed.completeExercises,
	}
	var opts checkOptions
	addDirFlag(cmd, &opts.dir)
	ed.addCourseFlag(cmd)
	opts.sandbox.add(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&opts.json, "json", false, "print the report as JSON, and nothing else")
	flags.StringVar(&opts.format, "format", "text", "print the report in `FORMAT`: "+strings.Join(checkFormats, ", "))
	flags.StringVar(&opts.output, "output", "", "write the report to `FILE`, and not to standard output")
	flags.StringVar(&opts.since, "since", "", "check only the exercises whose source has changed since a git `COMMIT`")
	flags.StringVar(&opts.html, "html", "", "also write the report to `FILE` as a web page")
	flags.Uint64Var(&opts.seed, "seed", 1, "the seed `N` that picks scenarios and schedules")
	flags.Float64Var(&opts.effort, "effort", cmp.Or(ed.Effort, 1), "multiply the search's budget by `FACTOR`")
	flags.StringSliceVar(&opts.skip, "skip", nil, "leave out `CHECK,...`; the score is then provisional")
	flags.StringVar(&opts.reference, "reference", "", "also compare speed with the solutions in `DIR`")
	cobra.CheckErr(errors.Join(
		cmd.MarkFlagFilename("html", "html"),
		cmd.MarkFlagDirname("reference"),
		cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(checkFormats, cobra.ShellCompDirectiveNoFileComp)),
		cmd.RegisterFlagCompletionFunc("skip", completeChecks),
	))
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		if opts.json && !flags.Changed("format") {
			opts.format = "json"
		}
		if err := opts.validate(); err != nil {
			return err
		}
		return ed.check(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), patterns, opts)
	}
	return cmd
}

// validate runs first, so that nobody waits for a grade to learn of a mistyped flag.
func (o checkOptions) validate() error {
	switch {
	case o.effort <= 0:
		return fmt.Errorf("--effort %v: give a factor above 0, such as 0.1 or 10", o.effort)
	case o.json && o.format != "json":
		return fmt.Errorf("--json and --format %s disagree; give one of them", o.format)
	case o.html != "" && o.html == o.output:
		return fmt.Errorf("--html and --output both name %s; give each a file of its own", o.html)
	}
	return errors.Join(checkOutputFile("html", o.html, "report.html"), checkOutputFile("output", o.output, "results.json"))
}

// checkOutputFile vets the value of a flag that names a file to write.
func checkOutputFile(flag, file, example string) error {
	if file == "" {
		return nil
	}
	if isFolder(file) || filepath.Ext(file) == ".go" {
		return fmt.Errorf("--%s %s: name the file to write, such as %s", flag, file, example)
	}
	if folder := filepath.Dir(file); !isFolder(folder) {
		return fmt.Errorf("--%s %s: there is no folder %s; make it, or name another file", flag, file, folder)
	}
	return nil
}

func (o checkOptions) skipped() []exercise.Check {
	var checks []exercise.Check
	for _, name := range o.skip {
		checks = append(checks, exercise.Check(strings.TrimSpace(name)))
	}
	return checks
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (ed edition) check(ctx context.Context, stdout, stderr io.Writer, patterns []string, opts checkOptions) error {
	root, exercises, err := ed.selectExercises(opts.dir, patterns)
	if err != nil {
		return err
	}
	replayCommand := ed.replayCommand(opts.dir, opts.sandbox.required)
	write, err := writerOf(opts.format, root, replayCommand)
	if err != nil {
		return err
	}
	layout := grader.Survey(root, exercises, ed.known()...)
	if opts.since != "" {
		if exercises, err = changedSince(ctx, root, opts.since, layout, exercises); err != nil {
			return err
		} else if len(exercises) == 0 {
			fmt.Fprintf(stderr, "No exercise has changed since %s.\n", opts.since)
		}
	}
	unread := mentionLayout(stderr, layout, exercises)
	result, err := gradeLive(ctx, stdout, stderr, grader.Options{
		Dir: root, Exercises: exercises, Known: ed.known(), Seed: opts.seed, Effort: opts.effort, Memory: memoryOf[opts.format],
		Skip: append(opts.skipped(), ed.Skip...), Reference: opts.reference, Sandbox: ed.confines(ctx, stderr, opts.sandbox),
	})
	if err != nil {
		return err
	}
	result = ed.settled(result)
	if opts.output == "" {
		err = write(stdout, result)
	} else {
		err = save(stderr, opts.output, write, result)
	}
	if err == nil && opts.format == "classroom50" {
		err = saveReleaseBody(stderr, filepath.Dir(opts.output), result, replayCommand)
	}
	if err == nil && opts.html != "" {
		err = save(stderr, opts.html, func(w io.Writer, r report.Report) error { return render.HTML(w, r, replayCommand) }, result)
	}
	if err != nil {
		return err
	}
	err = verdict(result.Exercises, len(patterns) > 0)
	if err == nil && unread {
		return errFellShort
	}
	return err
}

// save writes a file, or leaves it alone if write fails.
func save[T any](stderr io.Writer, file string, write func(io.Writer, T) error, value T) error {
	var text bytes.Buffer
	if err := write(&text, value); err != nil {
		return err
	}
	if err := os.WriteFile(file, text.Bytes(), 0o666); err != nil {
		return err
	}
	fmt.Fprintln(stderr, "Wrote", file)
	return nil
}
