package course

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/triage"
	"lockstep/internal/tty"
)

type dismissOptions struct {
	decisionOptions
	caseOptions
}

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
	var opts dismissOptions
	opts.decisionOptions.addFlags(cmd)
	opts.caseOptions.addFlags(cmd, "dismiss all that is open")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return dismiss(cmd.Context(), cmd.OutOrStdout(), names, opts)
	}
	return cmd
}

func dismiss(ctx context.Context, out io.Writer, names []string, opts dismissOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	outcome, wanted := gradebook.Dismissed, func(u triage.Case) bool { return u.Open() || !opts.all && u.Outcome == "" }
	if opts.clear {
		outcome, wanted = gradebook.Reopened, func(u triage.Case) bool { return u.Outcome == gradebook.Dismissed }
	}
	cases, err := c.casesToSettle(ctx, names, opts.caseOptions, wanted)
	if err != nil {
		return err
	}
	if err := triage.Dismiss(ctx, c.Book, cases, outcome, decision); err != nil {
		return err
	}
	for _, u := range cases {
		whom := u.For
		if whom == "" {
			whom = "everybody"
		}
		fmt.Fprintln(out, tty.Line(fmt.Sprintf("%s (%s) is %s, in %s, for %s.", u.Code, u.Name, outcome, u.Assignment, whom)))
	}
	return nil
}
