package grader

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAllOfAStudentsTextIsCleanedAndCut(t *testing.T) {
	text := "\x1b[2J" + strings.Repeat("x", 1<<20)
	at := report.Site{File: text, Line: 1}
	finding := func() *report.Finding {
		return &report.Finding{Title: text, Message: text, Site: at, Spots: []report.Spot{{Site: at, Cost: text, Code: text}}, Trace: &report.Trace{
			Order:  &report.LegalOrder{Start: text, Calls: []report.Placed{{Text: text, Then: text}}, Stuck: []report.Placed{{Text: text, Then: text}}},
			Heap:   &report.Heap{Nodes: []report.Node{{Name: text, Fields: []report.Field{{Name: text, Value: text, To: text}}}}},
			Object: text, Threads: []string{text}, Legend: []string{text},
			Events: []report.Event{{Text: text, Site: at}, {Site: report.Site{File: counterFile}}},
		}, CacheLines: []report.CacheLine{{
			Words: []report.Word{{Name: text}}, Takers: []report.Taker{{Site: at, Word: text, Threads: text}}, Turns: []report.Turn{{Word: text}},
		}}}
	}
	check := report.Check{Reason: text, Finding: finding(), Promises: []report.Promise{{Finding: finding()}}}
	(&Attempt{program: &source.Program{Saved: map[string][]byte{counterFile: []byte(text)}}}).present(&check)
	shown, err := json.Marshal(check)
	require.NoError(t, err)
	require.Len(t, check.Finding.Trace.Sources, 1)
	assert.Less(t, len(shown), 30_000)
	assert.NotContains(t, string(shown), `\u001b`)
}

func TestRaceAdviceNamesOnlyWhatIsAllowed(t *testing.T) {
	for want, allowed := range map[string]exercise.Allowed{
		"Use atomics for every access to this variable.":                             exercise.Atomics,
		"Use atomics or one and the same lock for every access to this variable.":    exercise.Locks,
		"Use a channel for every access to this variable.":                           {exercise.Maps, exercise.Goroutines},
		"Let only one thread use this variable. Here you may use: kit.SafeBoolMRSW.": {exercise.Maps, exercise.SafeBoolMRSW},
	} {
		check := report.Check{Finding: &report.Finding{Kind: report.KindRace, Message: "A race. " + failure.RaceAdvice}}
		(&Attempt{exercise: exercise.Exercise{Allows: allowed}, program: &source.Program{}}).present(&check)
		assert.Equal(t, "A race. "+want, check.Finding.Message)
	}
}

func TestAFindingGetsEveryFileThatItNames(t *testing.T) {
	own, helper := report.Site{File: "a/b/own.go", Line: 1}, report.Site{File: "util/helper.go", Line: 1}
	attempt := &Attempt{exercise: exercise.Exercise{ID: "a/b"}, program: &source.Program{Saved: map[string][]byte{own.File: nil, helper.File: nil}}}
	both := []string{own.File, helper.File}
	for name, tc := range map[string]struct {
		finding report.Finding
		files   []string
	}{
		"its own line":            {report.Finding{Site: own}, both[:1]},
		"in its message":          {report.Finding{Site: own, Message: "It is also at util/helper.go:1."}, both},
		"in a spot":               {report.Finding{Site: own, Spots: []report.Spot{{Site: helper}}}, both},
		"in a cache line":         {report.Finding{Site: own, CacheLines: []report.CacheLine{{Takers: []report.Taker{{Site: helper}}}}}, both},
		"a cost that has no line": {report.Finding{Kind: report.KindCost}, both[:1]},
	} {
		attempt.present(&report.Check{Finding: &tc.finding})
		var files []string
		for _, source := range tc.finding.Trace.Sources {
			files = append(files, source.File)
		}
		assert.Equal(t, tc.files, files, name)
	}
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
