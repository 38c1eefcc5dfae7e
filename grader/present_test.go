package grader

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAllOfAStudentsTextIsCleanedAndCut(t *testing.T) {
	text := "\x1b[2J" + strings.Repeat("x", 1<<20)
	at := report.Site{File: text, Line: 1}
	finding := func() *report.Finding {
		return &report.Finding{Title: text, Message: text, Site: at, Spots: []report.Spot{{Site: at, Cost: text, Code: text}}, Trace: &report.Trace{
			Object: text, Threads: []string{text}, Legend: []string{text},
			Events: []report.Event{{Text: text, Site: at}, {Site: report.Site{File: counterFile}}},
		}}
	}
	check := report.Check{Reason: text, Finding: finding(), Promises: []report.Promise{{Finding: finding()}}}
	(&Attempt{program: &source.Program{Saved: map[string][]byte{counterFile: []byte(text)}}}).present(&check)
	shown, err := json.Marshal(check)
	require.NoError(t, err)
	require.Len(t, check.Finding.Trace.Sources, 1)
	assert.Less(t, len(shown), 20_000)
	assert.NotContains(t, string(shown), `\u001b`)
}

func TestABrokenReferenceShowsNothingOfItself(t *testing.T) {
	rig := newBenchRig(t)
	rig.session.machine.Path = filepath.Join(t.TempDir(), "lock")
	attempt := rig.load(referenceFolder, "warmup/counter", atLeast(1e-9, exercise.Floors{Reference: exercise.Shares{Contended: 1e-9}}))
	for body, status := range map[string]report.Status{"return hiddenName": report.Pass, `panic("hiddenName")`: report.Error} {
		result, _ := rig.grade(attempt, counterWith(t, body))
		require.Equal(t, status, result.Status, body)
		shown, err := json.Marshal(result)
		require.NoError(t, err)
		assert.Contains(t, string(shown), askTheReference)
		assert.NotRegexp(t, `hiddenName|counter\.go`, string(shown))
	}
}
