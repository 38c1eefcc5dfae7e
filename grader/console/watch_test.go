//go:build slow

package console

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	helpedCounter = `package counter

import ("coursework/step"; "sync/atomic")

type Counter struct{ value atomic.Int64 }

func New(int) *Counter { return &Counter{} }

func (c *Counter) Next(int) int {
	for {
		if seen := c.value.Load(); c.value.CompareAndSwap(seen, seen+step.Size) {
			return int(seen)
		}
	}
}
`
	helper = "package step\n\nconst Size = "
)

// watched is a folder under check --watch.
type watched struct {
	*testing.T
	dir    string
	output *bufio.Scanner
}

func (w *watched) save(name, text string) {
	file := filepath.Join(w.dir, name)
	require.NoError(w, os.MkdirAll(filepath.Dir(file), 0o777))
	require.NoError(w, os.WriteFile(file+".tmp", []byte(text), 0o666))
	require.NoError(w, os.Rename(file+".tmp", file))
}

func (w *watched) saveDemo(name string) {
	text, err := os.ReadFile(filepath.Join("demo", name, "counter.go"))
	require.NoError(w, err)
	w.save("warmup/counter/counter.go", string(text))
}

func (w *watched) start(opts CheckOptions) {
	output, input := io.Pipe()
	ctx, cancel := context.WithCancel(w.Context())
	opts.Watch, opts.Dir, opts.Format, opts.Seed, opts.Skip = true, w.dir, "text", 1, []string{"stress", "bench"}
	go func() {
		defer input.Close()
		assert.NoError(w, Edition{Program: "lockstep"}.Check(ctx, input, input, nil, opts))
	}()
	w.output = bufio.NewScanner(output)
	w.Cleanup(func() { cancel(); _, _ = io.Copy(io.Discard, output) })
}

// until gives the output up to a line with some text.
func (w *watched) until(text string) (output string) {
	for !strings.Contains(output, text) {
		require.True(w, w.output.Scan(), "the watch has ended after:\n%s", output)
		output += w.output.Text() + "\n"
	}
	return output
}

func TestWatchChecksWhatIsSaved(t *testing.T) {
	const idle = "Waiting for a save"
	w := &watched{T: t, dir: t.TempDir()}
	w.saveDemo("retry")
	w.save("mutex/peterson/lock.go", "package peterson\n")
	w.start(CheckOptions{Effort: 0.02})
	assert.NotContains(t, w.until(idle), "Checking")

	w.saveDemo("lostupdate")
	output := w.until(idle)
	assert.Regexp(t, `(?s)FAIL warmup/counter: .*Run it again.*FAIL warmup/counter  2/10`, output)
	assert.Equal(t, 1, strings.Count(output, "not linearizable (found in"), output)
	assert.NotContains(t, output, "peterson")

	w.save("step/step.go", helper+"1")
	w.save("warmup/counter/counter.go", helpedCounter)
	assert.Contains(t, w.until(idle), "PASS warmup/counter")
	w.save("step/step.go", helper+"2")
	assert.Contains(t, w.until(idle), "wrong result", "a helper's save reaches the exercise")

	w.save("queues/lockfree/queue.go", "package lockfree\n\nfunc {")
	assert.Contains(t, w.until(idle), "queues/lockfree/queue.go:3", "an exercise may be begun meanwhile")
}

func TestWatchDropsAnOutdatedRunAndShowsAFailureEarly(t *testing.T) {
	w := &watched{T: t, dir: t.TempDir()}
	w.saveDemo("retry")
	w.start(CheckOptions{Effort: endlessEffort})
	w.until("Checking warmup/counter")
	w.saveDemo("spinlock") // it is linearizable, so schedules will not end either
	output := w.until("FAIL warmup/counter: not lock-free")
	assert.NotContains(t, output, "Score")
}

// endlessEffort makes a search that finds nothing take days.
const endlessEffort = 1_000_000
