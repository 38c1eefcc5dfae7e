package course

import (
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"

	"github.com/spf13/cobra"

	"lockstep/assignments"
	"lockstep/course/internal/scaffold"
)

func newNewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new ASSIGNMENT/NAME",
		Short: "Start an exercise of the course's own",
		Long: `New writes an exercise into the course's folder, for you to change. With --like it copies
one: its definition, its starter and its part of the handout. Without, it writes a small
working example of a new kind of object, with a family, a reference and mutants.

It replaces no file. To change a built-in exercise, copy it to its own name.`,
		Example: `  lockstep new mine/queue --like queues/lockfree
  lockstep new mine/bank
  lockstep new queues/lockfree --like queues/lockfree`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	dir := cmd.Flags().String("course", ".", "the course is in `DIR`")
	like := cmd.Flags().String("like", "", "copy `EXERCISE`, which is built in or the course's own")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("like") && *like == "" {
			return errors.New("--like needs an exercise, such as queues/lockfree")
		}
		return startExercise(cmd.OutOrStdout(), *dir, assignments.Tidy(args[0]), *like)
	}
	return cmd
}

func startExercise(out io.Writer, dir, id, like string) error {
	written, err := scaffold.Write(dir, id, like)
	for _, name := range written {
		fmt.Fprintln(out, "Wrote", filepath.Join(dir, filepath.FromSlash(name)))
	}
	if err != nil {
		return err
	}
	fmt.Fprintf(out, `
Next, edit these, and in the course's folder:
  lockstep selftest %s   tries the starter, and the solution and mutants in %s/
To set it, give %s an [[assignment]] with id = %q, if it has none.
`, id, assignments.ReferenceFolder, assignments.CourseFile, path.Dir(id))
	return nil
}
