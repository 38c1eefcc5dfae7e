package instructor

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/course"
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
	var opts course.HandoutOptions
	cmd.Flags().StringVar(&opts.Course, "course", "", "the course is in `DIR` (default: the current folder, if it has a course.toml)")
	cmd.Flags().StringVar(&opts.Actions, "actions", "", "run the workflow on `WHEN`: push, manual or off (default: as the course says)")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 || args[0] == "" {
			return errors.New("handout needs the folder to write, as in: lockstep handout ../coursework")
		}
		return course.Handout(cmd.Context(), cmd.OutOrStdout(), args[0], args[1:], opts)
	}
	return cmd
}
