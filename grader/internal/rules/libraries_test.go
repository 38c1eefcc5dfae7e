package rules

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

func TestTheRulesOfAnExerciseByTests(t *testing.T) {
	e := exercise.Exercise{ID: "a/b", Allows: exercise.Atomics, Imports: []string{"os"}, Promises: []exercise.Promise{{Check: exercise.Tests}}}
	for code, refused := range map[string]string{
		`import "io"; var mine = io.EOF; func F(r *io.LimitedReader) { mine, r.N = nil, 0 }`: "",
		`import "os"; func F() error { return os.ErrExist }`:                                 "",
		`import "io"; func init() { (io.EOF) = nil }`:                                        "Changing io.EOF",
		`import . "io"; var p = &EOF`:                                                        "Changing EOF",
		`import "io"; func F() { for _, io.EOF = range []error{nil} {} }`:                    "Changing io.EOF",
		`import "os"; func F() { os.ErrExist = nil }`:                                        "Changing os.ErrExist",
		`import _ "net"`: "This exercise adds os.",
		`import "sync"; func onlyATestCallsIt() { new(sync.Mutex).Lock() }`: "sync.Mutex is not allowed",
	} {
		p, err := source.Load(source.Submission{Files: fstest.MapFS{"a/b/b.go": {Data: []byte("package b; " + code)}}}, "a/b")
		require.NoError(t, err)
		if finding := Check(p, e); refused == "" {
			assert.Nil(t, finding, code)
		} else if assert.NotNil(t, finding, code) {
			assert.Contains(t, finding.Message, refused)
		}
	}
}
