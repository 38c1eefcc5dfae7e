package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newDismissCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "dismiss CODE|ENTRY...",
		Short: "Rule that unread work does not count",
		Long: `Dismiss records that unread work is no work that counts, so that it holds up no total.
It stays dismissed when a fetch meets it again, unless it has changed.`,
		Example: `  lockstep dismiss 3fa9c1d0 --reason "a draft, says the student"
  lockstep dismiss --all --assignment mutex --reason "looked at them all"
  lockstep dismiss 3fa9c1d0 --clear --reason "meant another one"`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.DismissOptions
	addDecisionFlags(cmd, &opts.DecisionOptions)
	addCaseFlags(cmd, &opts.CaseOptions, "dismiss all that is open")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return course.Dismiss(cmd.Context(), cmd.OutOrStdout(), names, opts)
	}
	return cmd
}
