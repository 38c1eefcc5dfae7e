package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/checker/history"
	"lockstep/grader/historyfile"
	"lockstep/internal/tty"
)

// historyCondition is a value of --condition.
type historyCondition struct {
	adjective string
	judge     func(*historyfile.Transcript) historyfile.Judgement
}

var historyConditions = map[string]historyCondition{
	"linearizable": {"linearizable", (*historyfile.Transcript).Linearizable},
	"sequential":   {"sequentially consistent", (*historyfile.Transcript).SequentiallyConsistent},
	"quiescent":    {"quiescently consistent", (*historyfile.Transcript).QuiescentlyConsistent},
}

func newHistoryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "history FILE",
		Short: "Judge a history that you have typed",
		Long: `History says whether a history meets a consistency condition, and shows a legal order
or the call that cannot be placed. FILE, or standard input for "-", looks like this:

  q = queue          # or stack, set, counter, register
  A q.Enqueue(3)     # thread A calls
  B q.Dequeue()
  A q: void          # and gets its response
  B q: 3             # or empty, true, false

The methods are Enqueue and Dequeue; Push and Pop; Add, Remove and Contains; Next; and
Read, Write and CAS(old, new). Counters and registers start at 0. Several objects may
share a history, and a call without a response is pending.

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
	names := slices.Sorted(maps.Keys(historyConditions))
	name := cmd.Flags().String("condition", "linearizable", "one of "+strings.Join(names, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("condition", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		condition, ok := historyConditions[strings.ToLower(*name)]
		if !ok {
			return fmt.Errorf("unknown condition %q; use one of %s", *name, strings.Join(names, ", "))
		}
		// Neither reading a terminal nor searching watches for Ctrl-C, and neither leaves anything behind.
		done := make(chan error, 1)
		go func() { done <- runHistory(cmd.OutOrStdout(), cmd.InOrStdin(), args[0], condition) }()
		select {
		case err := <-done:
			return err
		case <-cmd.Context().Done():
			return cmd.Context().Err()
		}
	}
	return cmd
}

func runHistory(out io.Writer, stdin io.Reader, file string, condition historyCondition) error {
	t, err := readTranscript(stdin, file)
	if err != nil {
		return err
	}
	switch j := condition.judge(t); j.Verdict {
	case history.Holds:
		fmt.Fprintf(out, "The history is %s.\n", condition.adjective)
		printCalls(out, "A legal order:", j.Calls)
		printCalls(out, "In this order, these never take effect:", j.Unused)
		return nil
	case history.Violated:
		fmt.Fprintf(out, "The history is not %s.\n", condition.adjective)
		printCalls(out, "This call cannot be placed:", j.Calls[:1])
		fmt.Fprintf(out, "\n%s\n", j.Message)
		printCalls(out, "The other calls involved:", j.Calls[1:])
		return errFellShort
	default:
		return fmt.Errorf("undecided: too many calls overlap to tell whether the history is %s; try a shorter part of it", condition.adjective)
	}
}

func readTranscript(stdin io.Reader, file string) (*historyfile.Transcript, error) {
	data, err := readAtMost(stdin, file, historyfile.MaxBytes+1)
	if file == "-" {
		file = "standard input"
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", file, pathError.Err)
	}
	t, parseError := historyfile.Parse(data)
	if err := cmp.Or(err, parseError); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return t, nil
}

func readAtMost(stdin io.Reader, file string, limit int64) ([]byte, error) {
	if file == "-" {
		return io.ReadAll(io.LimitReader(stdin, limit))
	}
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, limit))
}

func printCalls(out io.Writer, heading string, rows []historyfile.Row) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(out, "\n%s\n\n", heading)
	table := tty.NewTable(out)
	for _, row := range rows {
		table.Row("", row.Thread, row.Call, row.Lines)
	}
	table.Flush()
}
