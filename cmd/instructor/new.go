package instructor

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newNewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new ASSIGNMENT/NAME",
		Short: "Start an exercise of the course's own",
		Long: `New writes an exercise into the course's folder, for you to change. With --like it copies
one: its definition, its starter and its part of the handout. Without, it writes a small
working example of a new kind of object, with a family, a reference and mutants. With
--tests it writes one that ordinary Go tests grade.

It replaces no file. To change a built-in exercise, copy it to its own name.`,
		Example: `  lockstep new mine/queue --like queues/lockfree
  lockstep new mine/bank
  lockstep new mine/memo --tests
  lockstep new queues/lockfree --like queues/lockfree`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.NewOptions
	cmd.Flags().StringVar(&opts.Course, "course", ".", "the course is in `DIR`")
	cmd.Flags().StringVar(&opts.Like, "like", "", "copy `EXERCISE`, which is built in or the course's own")
	cmd.Flags().BoolVar(&opts.Tests, "tests", false, "start an exercise that is graded by Go tests")
	cmd.MarkFlagsMutuallyExclusive("like", "tests")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("like") && opts.Like == "" {
			return errors.New("--like needs an exercise, such as queues/lockfree")
		}
		return course.New(cmd.OutOrStdout(), args[0], opts)
	}
	return cmd
}
