//go:build slow

package grader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
)

func TestCodeThatOnlyRealCallsRunIsListedAndFlagged(t *testing.T) {
	// Only the scheduler's clock is in UTC itself.
	code := strings.Replace(counterHead, `"sync";`, `"sync"; "time";`, 1) + `func (c *C) Next(int) int {
		if time.Now().Location() != time.UTC {
			c.mu.Lock()
			defer c.mu.Unlock()
		}
		return int(c.n.Add(1) - 1)
	}`
	opts := quickly(submit(t, map[string]string{counterFile: code}))
	opts.Skip = nil
	e := gradeOne(t, opts)
	assert.InDelta(t, e.MaxScore, *e.Score, 0)

	lines, unreached := []report.Lines{{File: counterFile, First: 8, Last: 9}}, []report.Lines(nil)
	for _, c := range e.Checks {
		assert.Zero(t, c.Reach)
		unreached = append(unreached, c.Unreached...)
	}
	assert.Equal(t, lines, unreached)
	if !e.Provisional { // the machine has a race detector
		require.Equal(t, &report.Flag{Percent: 100, Lines: lines}, report.FlagOf(e.Checks))
	}
}
