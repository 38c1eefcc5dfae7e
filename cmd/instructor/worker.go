package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newWorkerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Lend this machine to a course's grading",
		Long: `Worker takes the jobs that grade and serve put in the queue, until it is stopped. It needs
only the gradebook's address: no course folder, no token and no access to any repository.

It must be the same version of Lockstep as the command that queues the jobs. If it is
killed, others take up its jobs within seconds.`,
		Example:           "  lockstep worker --database postgres://lockstep@db.example.edu/mpp",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var at course.Place
	var machine course.WorkerOptions
	addPlaceFlags(cmd, &at)
	addWorkerFlags(cmd, &machine)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return course.Work(cmd.Context(), cmd.OutOrStdout(), at, machine)
	}
	return cmd
}
