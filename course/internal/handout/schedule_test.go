package handout

import (
	"encoding/json"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/grader/install"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

func loaded(t *testing.T, text string) *config.Course {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, config.File), []byte(text), 0o666))
	course, err := config.Load(dir)
	require.NoError(t, err)
	return course
}

func TestTheReadmeHasEveryAssignmentAndItsRules(t *testing.T) {
	readme := string(repository(t, loaded(t, `name = "C"
timezone = "Europe/Berlin"
slip_days = 4
late = { percent_per_day = 12.5, max_days = 3 }
assignment = [
  { id = "warmup" },
  { id = "lab1", title = "Locks | <b>", exercises = ["mutex/filter", "queues/lockfree"], due = "2027-03-01", grace_minutes = 15, max_slip_days = 1 },
  { id = "mutex", exercises = ["bakery"], due = "2027-04-01", late.max_days = 0, counts = "last" },
  { id = "exam", exercises = ["stacks/treiber"], release = "2999-01-01", due = "2999-01-02", late.percent_per_day = 0 },
]`))["README.md"])
	for _, want := range []string{
		"| [warmup](warmup/README.md) | `counter` | 10 | not set | - | - | best |",
		"| lab1: Locks \\| \\<b\\> | [`mutex/filter`](mutex/README.md), [`queues/lockfree`](queues/README.md) | 20 | " +
			"2027-03-01 23:59:59 CET, with 15 minutes of grace | 12.5% a day, for up to 3 days | up to 1 | best |",
		"| [mutex](mutex/README.md) | `bakery` | 10 | 2027-04-01 23:59:59 CEST | does not count | none | last |",
		"| exam | from 2999-01-01 00:00:00 CET | 10 | 2999-01-02 23:59:59 CET | no penalty, for up to 3 days | up to 3 | best |",
		"You have 4 slip days for the whole term.",
	} {
		assert.Contains(t, readme, want)
	}
	assert.NotContains(t, readme, "treiber")
	assert.Contains(t, string(repository(t, sample(t))["README.md"]), "This course has no slip days.")
	assert.NotContains(t, string(repository(t, Catalogue())["README.md"]), "Late work", "nothing is due")
}

func TestNoHandoutQuotesAThresholdThatTheCourseHasChanged(t *testing.T) {
	usual, course := Catalogue(), Catalogue()
	for _, a := range course.Assignments {
		for i, e := range a.Exercises {
			terms := exercise.Terms{Promises: map[string]exercise.PromiseTerms{}}
			for _, p := range e.Promises {
				terms.Promises[p.Name()] = exercise.PromiseTerms{Bound: new(777.0)}
			}
			a.Exercises[i] = e.Under(terms)
		}
	}
	files := repository(t, course)
	for _, a := range usual.Assignments {
		for _, e := range a.Exercises {
			for _, p := range e.Promises {
				number := regexp.QuoteMeta(strconv.FormatFloat(p.Bound, 'f', -1, 64)) + "|" + regexp.QuoteMeta(english.Number(p.Bound))
				quoted := `(?im)^(\| |- \*\*|\*\*)` + regexp.QuoteMeta(string(p.Property)) + `.*(at most|at least|within|more than) (` + number + `) `
				if p.Bound != 0 {
					assert.NotRegexp(t, quoted, string(files[e.Assignment()+"/README.md"]), e.ID)
				}
			}
		}
	}
	for name, text := range files {
		if !strings.HasPrefix(name, Checker) {
			assert.NotRegexp(t, `(at most|more than) (k\(k\+1\)/2|k²)|The bound (is low|catches)`, string(text), name)
		}
	}

	// The checker has its own copy of the warm-up, even before that is released.
	early := loaded(t, `name = "C"
assignment = [{ id = "queues" }, { id = "warmup", release = "2999-01-01", exercise.counter.promise.lock-free.threshold = 777 }]`)
	page := string(repository(t, early)[path.Join(Checker, "assignments/warmup/README.md")])
	assert.Contains(t, page, "warmup/counter")
	assert.NotContains(t, page, "100,000")
}

func TestTheSyllabusHasTheDeadlinesOfWhatIsHandedOut(t *testing.T) {
	files := repository(t, loaded(t, `name = "C"
timezone = "Europe/Berlin"
assignment = [
  { id = "warmup" },
  { id = "lab1", exercises = ["mutex/filter"], due = "2027-03-01" },
  { id = "exam", exercises = ["stacks/treiber"], release = "2999-01-01", due = "2999-01-02" },
]`))
	var syllabus struct{ Due json.RawMessage }
	require.NoError(t, json.Unmarshal(files[install.Syllabus], &syllabus))
	assert.JSONEq(t, `{"mutex/filter": {"time": "2027-03-01T23:59:59+01:00", "text": "2027-03-01 23:59:59 CET"}}`, string(syllabus.Due))
}
