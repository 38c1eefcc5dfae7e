package course

import (
	"fmt"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/home"
	"lockstep/internal/tty"
)

func newTokenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "token",
		Short: "Give staff access to the dashboard, or take it away",
		Long: `A member of staff needs a token to open the dashboard from another machine. The gradebook
keeps only its hash, so add prints it once. A revoked token stops working at once.`,
		Example: `  lockstep token add grace
  lockstep token list
  lockstep token revoke grace`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		tokenCommand("add NAME", "Make a token for a member of staff, and print it", 1, gradebook.Open, addToken),
		tokenCommand("list", "Show who has a token", 0, gradebook.OpenToRead, listTokens),
		tokenCommand("revoke NAME", "End the access of a member of staff", 1, gradebook.Open, revokeToken),
	)
	return cmd
}

func tokenCommand(use, short string, names int, open home.Opener, run func(cmd *cobra.Command, c *class, names []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, ValidArgsFunction: cobra.NoFileCompletions}
	var at place
	at.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != names {
			return fmt.Errorf("write it as: lockstep token %s", use)
		}
		c, err := at.openWithoutRoster(cmd.Context(), open)
		if err != nil {
			return err
		}
		defer c.Book.Close()
		return run(cmd, c, args)
	}
	return cmd
}

func addToken(cmd *cobra.Command, c *class, names []string) error {
	token, err := c.Book.AddToken(cmd.Context(), names[0])
	if err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Give this token to %s, for the dashboard's login page. It cannot be shown again.\n", names[0])
	_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
	return err
}

func listTokens(cmd *cobra.Command, c *class, _ []string) error {
	tokens, err := c.Book.Tokens(cmd.Context())
	if err != nil {
		return err
	}
	table := tty.NewTable(cmd.OutOrStdout())
	if len(tokens) == 0 {
		table.Row("Nobody has a token; `lockstep token add NAME` makes one.")
	}
	for _, token := range tokens {
		table.Row(token.Name, "since "+c.Format(token.Created))
	}
	return table.Flush()
}

func revokeToken(cmd *cobra.Command, c *class, names []string) error {
	if err := c.Book.RevokeToken(cmd.Context(), names[0]); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Revoked the token of %s.\n", names[0])
	return nil
}
