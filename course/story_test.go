//go:build slow

package course_test

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lockstep/course"
	"lockstep/course/internal/coursetest"
	"lockstep/internal/scripttest"
)

// TestStories runs the scripts that grade for real, on each database.
func TestStories(t *testing.T) {
	for name, database := range map[string]func(testing.TB) string{"sqlite": coursetest.SQLite, "postgres": coursetest.Postgres} {
		t.Run(name, func(t *testing.T) {
			database(t) // skips here if it cannot be had
			params := scripttest.Params(t, "testdata/story")
			setup := params.Setup
			params.Setup = func(env *testscript.Env) error {
				env.Setenv(course.DatabaseVariable, database(t))
				return setup(env)
			}
			testscript.Run(t, params)
		})
	}
}
