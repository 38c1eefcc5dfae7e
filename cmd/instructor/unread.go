package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newUnreadCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "unread [CODE|ENTRY...]",
		Short: "List what was handed in and could not be read",
		Long: `Unread lists what might be missing work, and keeps a total from being final: a damaged zip,
online text, a solution beside the untouched starter, an entry whose name fits nobody.
Given a code, or the name of a download's entry, it also prints what was kept of it.

Settle each with assign or dismiss, or override the score.`,
		Example:           "  lockstep unread\n  lockstep unread 3fa9c1d0\n  lockstep unread --all --student ada",
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.UnreadOptions
	addPlaceFlags(cmd, &opts.Place)
	addCaseFlags(cmd, &opts.CaseOptions, "also list what is settled, or could change no total")
	cmd.Flags().BoolVar(&opts.JSON, "json", false, "print JSON, and nothing else")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return course.Unread(cmd.Context(), cmd.OutOrStdout(), names, opts)
	}
	return cmd
}
