package console

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"lockstep/grader"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// CheckOptions are the flags of check.
type CheckOptions struct {
	Dir, Reference, HTML  string
	Format, Output, Since string
	JSON                  bool
	Sandbox               SandboxChoice
	Seed                  uint64
	Effort                float64
	Skip                  []string
}

// validate runs first, so that nobody waits for a grade to learn of a mistyped flag.
func (o CheckOptions) validate() error {
	switch {
	case o.Effort <= 0:
		return fmt.Errorf("--effort %v: give a factor above 0, such as 0.1 or 10", o.Effort)
	case o.JSON && o.Format != "json":
		return fmt.Errorf("--json and --format %s disagree; give one of them", o.Format)
	case o.HTML != "" && o.HTML == o.Output:
		return fmt.Errorf("--html and --output both name %s; give each a file of its own", o.HTML)
	}
	return errors.Join(checkOutputFile("html", o.HTML, "report.html"), checkOutputFile("output", o.Output, "results.json"))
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

func (o CheckOptions) skipped() []exercise.Check {
	var checks []exercise.Check
	for _, name := range o.Skip {
		checks = append(checks, exercise.Check(strings.TrimSpace(name)))
	}
	return checks
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Check grades a submission.
func (ed Edition) Check(ctx context.Context, stdout, stderr io.Writer, patterns []string, opts CheckOptions) error {
	if err := opts.validate(); err != nil {
		return err
	}
	root, exercises, err := ed.selectExercises(opts.Dir, patterns)
	if err != nil {
		return err
	}
	replayCommand := ed.replayCommand(opts.Dir, opts.Sandbox.Required)
	write, err := writerOf(opts.Format, root, replayCommand)
	if err != nil {
		return err
	}
	layout := grader.Survey(root, exercises, ed.Known()...)
	if opts.Since != "" {
		if exercises, err = changedSince(ctx, root, opts.Since, layout, exercises); err != nil {
			return err
		} else if len(exercises) == 0 {
			fmt.Fprintf(stderr, "No exercise has changed since %s.\n", opts.Since)
		}
	}
	unread := mentionLayout(stderr, layout, exercises)
	result, err := gradeLive(ctx, stdout, stderr, grader.Options{
		Dir: root, Exercises: exercises, Known: ed.Known(), Seed: opts.Seed, Effort: opts.Effort, Memory: memoryOf[opts.Format],
		Skip: append(opts.skipped(), ed.Skip...), Reference: opts.Reference, Course: ed.CourseFolder(), Sandbox: ed.confines(ctx, stderr, opts.Sandbox),
	})
	if err != nil {
		return err
	}
	result = ed.settled(result)
	if opts.Output == "" {
		err = write(stdout, result)
	} else {
		err = save(stderr, opts.Output, write, result)
	}
	if err == nil && opts.Format == "classroom50" {
		err = saveReleaseBody(stderr, filepath.Dir(opts.Output), result, replayCommand)
	}
	if err == nil && opts.HTML != "" {
		err = save(stderr, opts.HTML, func(w io.Writer, r report.Report) error { return render.HTML(w, r, replayCommand) }, result)
	}
	if err != nil {
		return err
	}
	err = verdict(result.Exercises, len(patterns) > 0)
	if err == nil && unread {
		return ErrFellShort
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
