package cli

import (
	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newListCommand(ed console.Edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list",
		Short: "Show the catalogue of exercises",
		Example: `  lockstep list
  lockstep list --json   with each exercise's primitives, promises and points`,
		Args: cobra.NoArgs,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	AddCourseFlag(cmd, ed)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ed.List(cmd.OutOrStdout(), *asJSON)
	}
	return cmd
}
