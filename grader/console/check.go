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
	JSON, Watch           bool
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
	case o.Watch && o.Since != "":
		return errors.New("--watch checks what you save, so it takes no --since; give one of them")
	case o.Watch && o.Format != "text" && o.Format != "json":
		return fmt.Errorf("--watch prints text or json, and not --format %s", o.Format)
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

// checking is a check whose command line has been understood.
type checking struct {
	ed             Edition
	stdout, stderr io.Writer
	patterns       []string
	opts           CheckOptions

	root          string
	exercises     []exercise.Exercise
	replayCommand string
	write         reportWriter
}

// Check grades a submission, or with [CheckOptions.Watch], whatever is saved in it until ctx ends.
func (ed Edition) Check(ctx context.Context, stdout, stderr io.Writer, patterns []string, opts CheckOptions) (err error) {
	if err := opts.validate(); err != nil {
		return err
	}
	c := checking{ed: ed, stdout: stdout, stderr: stderr, patterns: patterns, opts: opts, replayCommand: ed.replayCommand(opts.Dir, opts.Sandbox.Required)}
	if c.root, c.exercises, err = ed.selectExercises(opts.Dir, patterns); err != nil {
		return err
	}
	if c.write, err = writerOf(opts.Format, c.root, c.replayCommand); err != nil {
		return err
	}
	if opts.Watch {
		return c.watch(ctx)
	}
	return c.once(ctx)
}

func (c checking) once(ctx context.Context) (err error) {
	layout := grader.Survey(c.root, c.exercises, c.ed.Known()...)
	if c.opts.Since != "" {
		if c.exercises, err = changedSince(ctx, c.root, c.opts.Since, layout, c.exercises); err != nil {
			return err
		} else if len(c.exercises) == 0 {
			fmt.Fprintf(c.stderr, "No exercise has changed since %s.\n", c.opts.Since)
		}
	}
	unread, options := mentionLayout(c.stderr, layout, c.exercises), c.options()
	if c.opts.Since == "" { // otherwise it was made for other exercises
		options.Layout = &layout
	}
	options.Sandbox = c.ed.confines(ctx, c.stderr, c.opts.Sandbox)
	result, err := gradeLive(ctx, c.stdout, c.stderr, options)
	if err != nil {
		return err
	}
	result = c.ed.settled(result)
	if err := c.deliver(result); err != nil {
		return err
	}
	err = verdict(result.Exercises, len(c.patterns) > 0)
	if err == nil && unread {
		return ErrFellShort
	}
	return err
}

func (c checking) options() grader.Options {
	return grader.Options{
		Dir: c.root, Exercises: c.exercises, Known: c.ed.Known(), Seed: c.opts.Seed, Effort: c.opts.Effort, Memory: memoryOf[c.opts.Format],
		Skip: append(c.opts.skipped(), c.ed.Skip...), Reference: c.opts.Reference, Course: c.ed.CourseFolder(),
	}
}

// deliver writes a result wherever the flags say.
func (c checking) deliver(result report.Report) (err error) {
	if c.opts.Output == "" {
		err = c.write(c.stdout, result)
	} else {
		err = save(c.stderr, c.opts.Output, c.write, result)
	}
	if err == nil && c.opts.Format == "classroom50" {
		err = saveReleaseBody(c.stderr, filepath.Dir(c.opts.Output), result, c.replayCommand)
	}
	if err == nil && c.opts.HTML != "" {
		err = save(c.stderr, c.opts.HTML, func(w io.Writer, r report.Report) error { return render.HTML(w, r, c.replayCommand) }, result)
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
