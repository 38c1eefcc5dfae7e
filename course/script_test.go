package course_test

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lockstep/cmd/instructor"
	"lockstep/internal/scripttest"
)

// TestMain puts lockstep on the PATH of this package's tests.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lockstep": func() { os.Exit(instructor.Program().Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, scripttest.Params(t, "testdata/script"))
}
