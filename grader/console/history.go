package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/historyfile"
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

// HistoryConditions lists the conditions that [History] knows.
func HistoryConditions() []string { return slices.Sorted(maps.Keys(historyConditions)) }

// History judges the history in a file, or for "-" in stdin, by the named condition.
func History(ctx context.Context, stdout io.Writer, stdin io.Reader, file, name string) error {
	condition, ok := historyConditions[strings.ToLower(name)]
	if !ok {
		return fmt.Errorf("unknown condition %q; use one of %s", name, strings.Join(HistoryConditions(), ", "))
	}
	// Neither reading a terminal nor searching watches for Ctrl-C, and neither leaves anything behind.
	done := make(chan error, 1)
	go func() { done <- runHistory(stdout, stdin, file, condition) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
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
		return ErrFellShort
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
