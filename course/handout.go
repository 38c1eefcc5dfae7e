package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/handout"
	"lockstep/grader"
	"lockstep/internal/exercise"
)

// HandoutOptions are the flags of handout.
type HandoutOptions struct {
	Course  string // by default the current folder, if it is a course
	Actions string
}

func (o HandoutOptions) load() (course *config.Course, err error) {
	course = handout.Catalogue()
	if _, absent := os.Stat(config.File); o.Course != "" || !errors.Is(absent, fs.ErrNotExist) {
		if course, err = config.Load(o.Course); err != nil {
			return nil, err
		}
	}
	if when := config.Actions(o.Actions); slices.Contains([]config.Actions{config.OnPush, config.Manual, config.Off}, when) {
		course.GitHub.Actions = when
	} else if when != "" {
		return nil, fmt.Errorf("--actions %q: choose push, manual or off", when)
	}
	return course, nil
}

// Handout writes or updates a repository for students in dir.
func Handout(ctx context.Context, out io.Writer, dir string, patterns []string, opts HandoutOptions) error {
	course, err := opts.load()
	if err != nil {
		return err
	}
	now := time.Now()
	exercises, err := handout.Choose(course, patterns, dir, now)
	if err != nil {
		return err
	}
	files, err := vettedRepository(ctx, course, exercises)
	if err != nil {
		return err
	}
	kept, err := files.Write(dir)
	if err != nil {
		return err
	}
	for _, a := range course.Assignments {
		given := slices.ContainsFunc(a.Exercises, func(own exercise.Exercise) bool {
			return slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return e.ID == own.ID })
		})
		switch {
		case a.Released(now):
		case given:
			fmt.Fprintf(out, "Included %s, although its release is at %s.\n", a.ID, course.Format(a.Release))
		case len(patterns) == 0:
			fmt.Fprintf(out, "Left out %s until %s.\n", a.ID, course.Format(a.Release))
		}
	}
	for _, name := range kept {
		fmt.Fprintf(out, "Kept %s, which has been changed.\n", name)
	}
	terms := "the course's terms"
	if course.Dir == "" {
		terms = "the catalogue's terms, as there is no " + config.File
	}
	fmt.Fprintf(out, "Wrote %s on %s. Exercises: %d.\nCommit all of it. Students run: go tool lockstep check\n", dir, terms, len(exercises))
	return nil
}

// vettedRepository refuses exercises of the course's own that no student could check.
func vettedRepository(ctx context.Context, course *config.Course, exercises []exercise.Exercise) (handout.Files, error) {
	if err := grader.Vet(ctx, exercises); err != nil {
		return nil, err
	}
	return handout.Repository(course, exercises)
}
