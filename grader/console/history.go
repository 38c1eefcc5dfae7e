package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"lockstep/checker/history"
	"lockstep/checker/historyfile"
	"lockstep/internal/tty"
)

// HistoryConditions lists the conditions that [History] knows.
func HistoryConditions() []string { return historyfile.ConditionNames() }

// History judges the history in a file, or for "-" in stdin, by the named condition.
func History(ctx context.Context, stdout io.Writer, stdin io.Reader, file, name string) error {
	condition, err := historyfile.ConditionNamed(name)
	if err != nil {
		return err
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

func runHistory(out io.Writer, stdin io.Reader, file string, condition historyfile.Condition) error {
	t, err := readTranscript(stdin, file)
	if err != nil {
		return err
	}
	j, err := condition.Judge(t)
	if err != nil {
		return fmt.Errorf("%s: %w", sourceName(file), err)
	}
	switch j.Verdict {
	case history.Holds:
		fmt.Fprintf(out, "The history is %s.\n", condition.Adjective)
		printCalls(out, condition.Proof+":", j.Calls)
		printCalls(out, "In this order, these never take effect:", j.Unused)
		return nil
	case history.Violated:
		fmt.Fprintf(out, "The history is not %s.\n", condition.Adjective)
		printCalls(out, condition.Culprit+":", j.Calls[:1])
		fmt.Fprintf(out, "\n%s\n", j.Message)
		printCalls(out, "The other calls involved:", j.Calls[1:])
		return ErrFellShort
	default:
		return fmt.Errorf("undecided: too many calls overlap to tell whether the history is %s; try a shorter part of it", condition.Adjective)
	}
}

func readTranscript(stdin io.Reader, file string) (*historyfile.Transcript, error) {
	data, err := readAtMost(stdin, file, historyfile.MaxBytes+1)
	file = sourceName(file)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", file, pathError.Err)
	}
	t, parseError := historyfile.Parse(data)
	if err := cmp.Or(err, parseError); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return t, nil
}

func sourceName(file string) string {
	if file == "-" {
		return "standard input"
	}
	return file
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
		table.Row("", row.Thread, row.Call, row.Lines, row.Why)
	}
	table.Flush()
}
