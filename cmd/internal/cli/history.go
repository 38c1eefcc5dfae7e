package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

func newHistoryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "history FILE",
		Short: "Judge a history that you have typed",
		Long: `History says whether a history meets a consistency condition, and shows a legal order
or the call that cannot be placed. FILE, or standard input for "-", looks like this:

  q = queue          # or stack, set, map, counter, register
  A q.Enqueue(3)     # thread A calls
  B q.Dequeue()
  A q: void          # and gets its response
  B q: 3             # or empty, true, false

The methods are Enqueue and Dequeue; Push and Pop; Add, Remove and Contains;
Put(key, value), Get, Delete and Remove; Next; and Read, Write and CAS(old, new).
Counters and registers start at 0. Several objects may share a history, and a call
without a response is pending. The conditions safe and regular are for registers whose
Writes do not overlap.

The exit code is 0 if the condition holds, 1 if it does not, and 2 for bad input or a
history that is too hard to decide.`,
		Example: "  lockstep history lecture.txt\n  lockstep history lecture.txt --condition sequential",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New(`name one file with a history, or "-" for standard input`)
			}
			return nil
		},
	}
	names := console.HistoryConditions()
	name := cmd.Flags().String("condition", "linearizable", "the `CONDITION` to meet: "+strings.Join(names, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("condition", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return console.History(cmd.Context(), cmd.OutOrStdout(), cmd.InOrStdin(), args[0], *name)
	}
	return cmd
}
