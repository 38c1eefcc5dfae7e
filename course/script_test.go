package course

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lockstep/course/internal/coursetest"
	"lockstep/internal/cli"
	"lockstep/internal/scripttest"
)

// TestMain puts lockstep on the PATH of this package's tests.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lockstep": func() { os.Exit(cli.Main(AddCommands)) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, scripttest.Params(t, "testdata/script"))
}

// TestStories runs the scripts that grade for real, on each database.
func TestStories(t *testing.T) {
	for name, database := range map[string]func(testing.TB) string{"sqlite": coursetest.SQLite, "postgres": coursetest.Postgres} {
		t.Run(name, func(t *testing.T) {
			database(t) // skips here if it cannot be had
			params := scripttest.Params(t, "testdata/story")
			setup := params.Setup
			params.Setup = func(env *testscript.Env) error {
				env.Setenv(databaseVariable, database(t))
				return setup(env)
			}
			testscript.Run(t, params)
		})
	}
}
