//go:build slow

package grader

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// printingCounter loses an update. It takes statements for three places, all on existing lines.
const printingCounter = `package counter

import ("fmt"; "log"; "sync"; "sync/atomic")

var _, _ = fmt.Sprint, log.Flags

type Counter struct {
	value, turns atomic.Int64
	mu           sync.Mutex
	last         int
}

func New(int) *Counter { return &Counter{} }

func (c *Counter) locked() int64 { c.mu.Lock(); defer c.mu.Unlock(); return c.value.Load() }

func (c *Counter) String() string { return fmt.Sprint("counter at ", c.value.Load()) }

func (c *Counter) Next(id int) int { %s
	seen := c.value.Load(); %s
	c.value.Store(seen + 1); %s
	return int(seen)
}
`

type debugging struct {
	*testing.T
	dir      string
	exercise exercise.Exercise
}

func newDebugging(t *testing.T) debugging {
	d := debugging{t, t.TempDir(), anyCounter}
	require.NoError(t, os.MkdirAll(filepath.Join(d.dir, d.exercise.ID), 0o777))
	return d
}

func (d debugging) save(first, between, last string) {
	require.NoError(d, os.WriteFile(filepath.Join(d.dir, d.exercise.ID, "counter.go"), fmt.Appendf(nil, printingCounter, first, between, last), 0o666))
}

func (d debugging) findingOf(e report.Exercise) *report.Finding {
	require.Equal(d, report.Fail, e.Status, e.Reason)
	return e.Checks[slices.IndexFunc(e.Checks, func(c report.Check) bool { return c.Status == report.Fail })].Finding
}

func (d debugging) check() *report.Finding {
	r, err := Check(d.Context(), Options{Dir: d.dir, Exercises: []exercise.Exercise{d.exercise}, Seed: 1, Skip: AllBut(exercise.Schedules)})
	require.NoError(d, err)
	return d.findingOf(r.Exercises[0])
}

// replay gives the prints apart from the other rows.
func (d debugging) replay(found *report.Finding, opts ReplayOptions) (rows []report.Event, prints []string) {
	token, err := job.ParseToken(found.Replay)
	require.NoError(d, err, found.Message)
	result, err := Replay(d.Context(), d.dir, d.exercise, token, opts)
	require.NoError(d, err)
	again := d.findingOf(result)
	assert.Equal(d, found.Message, again.Message)
	for _, e := range again.Trace.Events {
		if e.Kind == report.EventPrint {
			prints = append(prints, fmt.Sprint(e.Line, " ", e.Text))
		} else {
			rows = append(rows, e)
		}
	}
	return rows, prints
}

func TestNewPrintsAreRowsOfTheSameRun(t *testing.T) {
	d := newDebugging(t)
	d.save("", "", "")
	found := d.check()
	d.save(`fmt.Println(c.value.Load())`,
		`log.Printf("seen %d\nof %v", seen, c); println(c.locked(), c.last)`,
		`fmt.Printf("%p", &c.turns)`)
	rows, prints := d.replay(found, ReplayOptions{})
	assert.Equal(t, found.Trace.Events, rows)
	assert.ElementsMatch(t, slices.Repeat([]string{"19 0", "20 seen 0", "20 of counter at 0", "20 0 0", "21 &turns"}, 2), prints)
}

func TestAPrintThatWasCheckedKeepsItsSteps(t *testing.T) {
	d := newDebugging(t)
	const checked = `fmt.Println("old", c.turns.Load(), c.turns.Load())`
	d.save(checked, "", "")
	found := d.check()
	d.save(checked, `fmt.Println("new", c.turns.Load())`, "")
	rows, prints := d.replay(found, ReplayOptions{})
	assert.Equal(t, found.Trace.Events, rows, "a check shows no prints, and a replay the same steps")
	assert.ElementsMatch(t, []string{"19 old 0 0", "19 old 0 0", "20 new 0", "20 new 0"}, prints)
}

func TestAPrintThatWouldWaitSaysSo(t *testing.T) {
	d := newDebugging(t)
	d.save("", "", "c.mu.Lock(); c.mu.Unlock()")
	found := d.check()
	d.save("", "", "c.mu.Lock(); fmt.Println(c.locked()); c.mu.Unlock()")
	rows, prints := d.replay(found, ReplayOptions{})
	assert.Equal(t, found.Trace.Events, rows)
	require.Len(t, prints, 2)
	assert.Contains(t, prints[0], "cannot finish")
}

func TestUnfoldingShowsEveryTurn(t *testing.T) {
	d := newDebugging(t)
	d.save("", "", "for i := range 400 { c.turns.Add(1); println(i) }")
	found := d.check()
	turns := func(opts ReplayOptions) (steps, printed int) {
		rows, prints := d.replay(found, opts)
		return len(slices.DeleteFunc(rows, func(e report.Event) bool { return !strings.HasPrefix(e.Text, "turns.Add") })), len(prints)
	}
	steps, printed := turns(ReplayOptions{})
	assert.Less(t, steps+printed, 300)
	steps, printed = turns(ReplayOptions{Unfold: true})
	assert.Equal(t, []int{800, 800}, []int{steps, printed})
}
