package course_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
)

// redefine stands in for a later Lockstep, whose two exercises have other points and one more promise.
func redefine(t *testing.T) {
	t.Helper()
	for id, promise := range map[string]string{"mutex/peterson": "FCFS", "queues/lockfree": "lock-free"} {
		dir := filepath.Join("assignments", id)
		text := "title = 'Later'\nfamily = 'queue'\nallows = []\n" +
			"[[promise]]\nname = '" + promise + "'\npoints = 1\ndefining = true\n[[promise]]\nname = 'sleeps'\npoints = 2\ndefining = true\n"
		require.NoError(t, os.MkdirAll(dir, 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(dir, "exercise.toml"), []byte(text), 0o666))
	}
}

// The released course was graded with a total for lab1, and more points for Peterson's safety.
func TestEditsOfPointsOutlastNewPromises(t *testing.T) {
	const total, safety = "points = 30\n", `exercise."mutex/peterson".safety = 9`
	for name, tc := range map[string]struct {
		terms string
		most  float64
	}{
		"none":              {total + safety, 30},
		"terms withdrawn":   {"", 20},
		"the total only":    {safety, 26},
		"a part":            {`exercise."mutex/peterson".sequential = 7`, 25},
		"a promise":         {`exercise."queues/lockfree".promise.lock-free.points = 8`, 25},
		"parts and a total": {total + `exercise."mutex/peterson" = { sequential = 6, promise.FCFS.points = 0 }`, 30},
	} {
		for database, move := range map[string]func(*testing.T){
			"sqlite": func(*testing.T) {},
			"postgres": func(t *testing.T) {
				t.Setenv(course.DatabaseVariable, coursetest.Postgres(t))
				mustType(t, "init", ". --from "+config.DefaultDatabase)
			},
		} {
			if database == "postgres" && tc.terms != "" {
				continue
			}
			t.Run(name+" on "+database, func(t *testing.T) {
				enterReleased(t)
				move(t)
				edit(t, config.File, total+safety, tc.terms)
				exports := func() []string {
					return []string{mustType(t, "export", "--format json"), mustType(t, "export", "--format canvas")}
				}
				before := exports()
				var students []struct {
					Assignment string
					Most       float64 `json:"max_score"`
				}
				require.NoError(t, json.Unmarshal([]byte(before[0]), &students))
				assert.Equal(t, "lab1", students[1].Assignment)
				assert.Equal(t, tc.most, students[1].Most)

				redefine(t)
				assert.Equal(t, before, exports())
			})
		}
	}
}
