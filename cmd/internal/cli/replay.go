package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newReplayCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay TOKEN",
		Short: "Run the schedule of a finding again",
		Long: `Replay runs your code, as it is now, through the run that a finding showed, and prints
every step. The token is on the finding's last line, and works on any machine.

What your code prints with fmt, log or println is shown among the steps. You may add
prints and use the same token: they do not change the schedule.

It exits with 1 if the run still fails, and with 0 if it does not.`,
		Example: `  lockstep replay queues/lockfree:schedules:...
  lockstep replay --unfold queues/lockfree:progress:...
  lockstep replay --dir ~/coursework queues/lockfree:schedules:...`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts console.ReplayOptions
	addDirFlag(cmd, &opts.Dir)
	AddCourseFlag(cmd, ed)
	addSandboxFlags(cmd, &opts.Sandbox)
	cmd.Flags().BoolVar(&opts.Unfold, "unfold", false, "show every turn of every loop, and the steps of every call")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return UsageError(cmd, errors.New("replay needs the token that a finding ends with"))
		}
		// A token that was wrapped in a message arrives in pieces.
		return ed.Replay(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), strings.Join(args, ""), opts)
	}
	return cmd
}
