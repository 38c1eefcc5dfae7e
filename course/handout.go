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

	"github.com/spf13/cobra"

	"lockstep/course/internal/config"
	"lockstep/course/internal/handout"
	"lockstep/grader"
	"lockstep/internal/exercise"
)

func newHandoutCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "handout DIR [PATTERN...]",
		Short: "Write a repository for students",
		Long: `Handout writes handouts, starters, a workflow and the students' copy of the checker into a
folder. With git and Go alone, a student then runs: go tool lockstep check

It gives the course's released assignments, on the course's terms, or without a course file the
whole catalogue. A pattern is an assignment or an exercise, and is handed out even before its
release. Run on an earlier handout, it updates it, and keeps every file that has been changed.`,
		Example: `  lockstep handout ../coursework
  lockstep handout ../coursework warmup mutex
  lockstep handout --course ~/mpp-2027 ~/coursework`,
	}
	dir := cmd.Flags().String("course", "", "the course is in `DIR` (default: the current folder, if it has a "+config.File+")")
	actions := cmd.Flags().String("actions", "", "run the workflow on `WHEN`: push, manual or off (default: as the course says)")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if len(args) == 0 || args[0] == "" {
			return errors.New("handout needs the folder to write, as in: lockstep handout ../coursework")
		}
		course := handout.Catalogue()
		if _, absent := os.Stat(config.File); *dir != "" || !errors.Is(absent, fs.ErrNotExist) {
			if course, err = config.Load(*dir); err != nil {
				return err
			}
		}
		if when := config.Actions(*actions); slices.Contains([]config.Actions{config.OnPush, config.Manual, config.Off}, when) {
			course.GitHub.Actions = when
		} else if when != "" {
			return fmt.Errorf("--actions %q: choose push, manual or off", when)
		}
		return writeHandout(cmd.Context(), cmd.OutOrStdout(), course, args[0], args[1:])
	}
	return cmd
}

func writeHandout(ctx context.Context, out io.Writer, course *config.Course, dir string, patterns []string) error {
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
