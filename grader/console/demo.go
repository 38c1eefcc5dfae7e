package console

import (
	"context"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
	"lockstep/internal/scratch"
)

const (
	demoExercise = "warmup/counter"
	demoEffort   = 0.1
)

//go:embed demo
var demoFiles embed.FS

// attempt is a built-in submission.
type attempt struct {
	folder, story string
	want          report.Status
}

var attempts = []attempt{
	{"lostupdate", "Every access is atomic, so Go's race detector finds nothing wrong.", report.Fail},
	{"spinlock", "Every result is right, so no test of results can fail it. But is it lock-free?", report.Fail},
	{"retry", "Read, try to swap, and start again after a loss.", report.Pass},
}

// DemoAttempt gives the source of one of the demo's attempts at the warm-up.
func DemoAttempt(name string) ([]byte, error) {
	return demoFiles.ReadFile(path.Join("demo", name, "counter.go"))
}

// Demo grades the built-in attempts at the warm-up.
func Demo(ctx context.Context, stdout, stderr io.Writer) error {
	fmt.Fprintln(stdout, "The task: a lock-free counter whose Next hands out 0, 1, 2, … to many threads.")
	for i, a := range attempts {
		source, err := DemoAttempt(a.folder)
		if err != nil {
			return err
		}
		fmt.Fprintf(stdout, "\n── Attempt %d of %d ──\n%s\n\n", i+1, len(attempts), a.story)
		printMethod(stdout, string(source))
		result, err := a.grade(ctx, stdout, stderr)
		if err != nil {
			return err
		}
		if err := render.Detect(stdout).Exercise(stdout, result); err != nil {
			return err
		}
		if result.Status != a.want {
			return fmt.Errorf("attempt %d ended as %q and not as %q; the lines above say why", i+1, result.Status, a.want)
		}
	}
	fmt.Fprintln(stdout, "\nThese scores are provisional because the demo skips the checks on the real machine.")
	return nil
}

// printMethod shows a file from its method on, with the line numbers that a trace refers to.
func printMethod(out io.Writer, source string) {
	reached := false
	for i, line := range strings.Split(strings.TrimSpace(source), "\n") {
		if reached = reached || strings.HasPrefix(line, "func ("); reached {
			fmt.Fprintf(out, "  %2d  %s\n", i+1, strings.ReplaceAll(line, "\t", "    "))
		}
	}
	fmt.Fprintln(out)
}

func (a attempt) grade(ctx context.Context, stdout, stderr io.Writer) (report.Exercise, error) {
	folder, err := scratch.New()
	if err != nil {
		return report.Exercise{}, err
	}
	defer folder.Remove() //nolint:errcheck // a later run sweeps what is left
	dir := folder.Path
	files, err := fs.Sub(demoFiles, path.Join("demo", a.folder))
	if err != nil {
		return report.Exercise{}, err
	}
	if err := os.CopyFS(filepath.Join(dir, filepath.FromSlash(demoExercise)), files); err != nil {
		return report.Exercise{}, err
	}
	exercises, err := assignments.BuiltIn().Match(demoExercise)
	if err != nil {
		return report.Exercise{}, err
	}
	result, err := gradeLive(ctx, stdout, stderr, grader.Options{
		Dir: dir, Exercises: exercises, Seed: 1, Effort: demoEffort,
		Skip: []exercise.Check{exercise.Stress, exercise.Bench},
	})
	if err != nil {
		return report.Exercise{}, err
	}
	graded := result.Exercises[0]
	graded.Checks = slices.DeleteFunc(graded.Checks, func(c report.Check) bool { return c.Status == report.Skip })
	return graded, nil
}
