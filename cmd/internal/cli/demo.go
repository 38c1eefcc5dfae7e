package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newDemoCommand(then Sequel) *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Grade a few built-in submissions, right and wrong",
		Long: `Demo grades three attempts at the warm-up exercise, as check would, with a tenth of the
effort. It leaves out the checks that run on the real machine, so it needs nothing but Go.` + then.Help,
		Example:           "  lockstep demo",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := console.Demo(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr()); err != nil || then.Run == nil {
				return err
			}
			return then.Run(cmd)
		},
		PostRun: func(cmd *cobra.Command, _ []string) {
			fmt.Fprintln(cmd.OutOrStdout(), "\nNext: 'lockstep list' shows the exercises, and 'lockstep check' grades your own code.")
		},
	}
}
