package instructor

import (
	"fmt"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newTokenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "token",
		Short: "Give staff access to the dashboard, or take it away",
		Long: `A member of staff needs a token to open the dashboard, even on the server's own machine. The
gradebook keeps only its hash, so add prints it once. A revoked token stops working at once.`,
		Example: `  lockstep token add grace
  lockstep token list
  lockstep token revoke grace`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		tokenCommand("add NAME", "Make a token for a member of staff, and print it", 1, func(cmd *cobra.Command, at course.Place, args []string) error {
			return course.AddToken(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), at, args[0])
		}),
		tokenCommand("list", "Show who has a token", 0, func(cmd *cobra.Command, at course.Place, _ []string) error {
			return course.ListTokens(cmd.Context(), cmd.OutOrStdout(), at)
		}),
		tokenCommand("revoke NAME", "End the access of a member of staff", 1, func(cmd *cobra.Command, at course.Place, args []string) error {
			return course.RevokeToken(cmd.Context(), cmd.OutOrStdout(), at, args[0])
		}),
	)
	return cmd
}

func tokenCommand(use, short string, names int, run func(*cobra.Command, course.Place, []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, ValidArgsFunction: cobra.NoFileCompletions}
	var at course.Place
	addPlaceFlags(cmd, &at)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != names {
			return fmt.Errorf("write it as: lockstep token %s", use)
		}
		return run(cmd, at, args)
	}
	return cmd
}
