package cli

import (
	"github.com/spf13/cobra"

	"lockstep/grader/install"
)

func newSetupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "setup [DIR]",
		Short: "Let a Go module import the checker and run go tool lockstep",
		Long: `Setup copies Lockstep's source into the folder .lockstep of the module in DIR, or else in the
current folder, and adds it to go.mod and go.sum. The module's tests can then import
lockstep/checker, and whoever clones it can run them with go tool lockstep test.

Run it again to upgrade the copy. A course's repository is set up already.`,
		Example: "  lockstep setup\n  lockstep setup ../cache",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return install.Into(cmd.Context(), cmd.OutOrStdout(), append(args, ".")[0])
		},
	}
}
