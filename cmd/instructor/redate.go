package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newRedateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "redate ASSIGNMENT...",
		Short: "Correct a time that was given with --at",
		Long: `Redate moves work that was dated with --at to another time, earlier or later, and grades what
that makes count. The wrong time and the correction both stay on the record, and in show.`,
		Example: `  lockstep redate mutex --at "2027-03-28 23:59" --reason "typed the wrong month"
  lockstep redate mutex --student ada --was "2027-03-28 23:59" --at "2027-03-30 09:12" --reason "came late"`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.RedateOptions
	addReasonFlags(cmd, &opts.DecisionOptions)
	addWorkerFlags(cmd, &opts.Machine)
	addStudentFlag(cmd, &opts.Students)
	cmd.Flags().StringVar(&opts.At, "at", "", "the work was handed in at `TIME`, in the course's zone")
	cmd.Flags().StringVar(&opts.Was, "was", "", "the wrong `TIME`; needed only if the work has several")
	cobra.CheckErr(cmd.MarkFlagRequired("at"))
	cmd.RunE = func(cmd *cobra.Command, assignments []string) error {
		return course.Redate(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), assignments, opts)
	}
	return cmd
}
