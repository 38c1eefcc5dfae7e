package grader

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
)

func TestNoBraceOrOneLineHelperIsBlamed(t *testing.T) {
	const text = `package counter
func (c *C) load() int { return c.n.Load() }
func (c *C) Next() {
	defer c.gate.RUnlock()
	defer c.mu.Unlock()
	for c.load() > 0 {
	}
}
`
	at := func(line int) report.Site { return report.Site{File: counterFile, Line: line} }
	for name, tc := range map[string]struct {
		kind          report.Kind
		step          report.Event
		row, headline int
	}{
		"a deferred call":         {report.KindDeadlock, report.Event{Text: "gate.RUnlock()", Site: at(8)}, 4, 4},
		"another deferred call":   {report.KindDeadlock, report.Event{Text: "mu.Unlock()", Site: at(8)}, 5, 5},
		"the end of a loop":       {report.KindDeadlock, report.Event{Site: at(7)}, 6, 6},
		"a one-line helper":       {report.KindConsistency, report.Event{Site: at(2), Caller: at(6)}, 2, 6},
		"a panic in that helper":  {report.KindPanic, report.Event{Site: at(2), Caller: at(6)}, 2, 2},
		"a line that says enough": {report.KindConsistency, report.Event{Site: at(6)}, 6, 6},
	} {
		t.Run(name, func(t *testing.T) {
			f := &report.Finding{Kind: tc.kind, Site: tc.step.Site, Message: "At " + tc.step.Brief() + ".", Trace: &report.Trace{Events: []report.Event{tc.step}}}
			(&Attempt{program: &source.Program{Saved: map[string][]byte{counterFile: []byte(text)}}}).sharpen(f)
			assert.Equal(t, at(tc.row), f.Trace.Events[0].Site)
			assert.Equal(t, at(tc.headline), f.Site)
			assert.Equal(t, "At "+at(tc.row).Brief()+".", f.Message)
		})
	}
}
