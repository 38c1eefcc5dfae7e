package config

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

const (
	named = "name = \"C\"\n"
	mutex = "[[assignment]]\nid = \"mutex\"\n"
)

func mustDecode(t *testing.T, text string) *Course {
	t.Helper()
	c, err := decode(File, []byte(text))
	require.NoError(t, err)
	return c
}

func TestOnlyANameAndAnIDAreRequired(t *testing.T) {
	dir := t.TempDir()
	_, err := Load(dir)
	require.ErrorContains(t, err, "lockstep init")
	require.NoError(t, os.WriteFile(filepath.Join(dir, File), []byte(named+mutex), 0o600))
	c, err := Load(dir)
	require.NoError(t, err)
	assert.Equal(t, time.UTC, c.Zone)
	assert.Equal(t, filepath.Join(dir, "roster.csv"), c.Roster)
	assert.Equal(t, filepath.Join(dir, "gradebook.db"), c.Database)
	assert.Equal(t, GitHub{API: "https://api.github.com/", Prefix: "coursework-", Actions: OnPush}, c.GitHub)
	a := c.Assignments[0]
	assert.Equal(t, "mutex", a.Title)
	assert.Equal(t, 10*float64(len(a.Exercises)), a.MaxPoints())
	assert.Equal(t, Best, a.Counts)
	assert.Zero(t, a.Due)
	assert.Zero(t, a.Late)
}

var example = regexp.MustCompile(`(?m)^#(\S)`)

func TestTheTemplateLoadsWithAndWithoutItsExamples(t *testing.T) {
	assert.Len(t, mustDecode(t, Template).Assignments, 1)
	full := example.ReplaceAllString(Template, "$1")
	for _, s := range []section{courseKeys, githubKeys, assignmentKeys, lateKeys, exerciseKeys, promiseKeys} {
		for _, key := range s.keys {
			assert.Regexp(t, `(?m)^[^#\n]*\b`+key+`\b`, full, "the template shows every key")
		}
	}
	c := mustDecode(t, full)
	assert.Equal(t, 3, c.SlipDays)
	assert.Equal(t, []exercise.Check{exercise.Bench}, c.Skip)
	assert.Equal(t, GitHub{
		Org: "mpp-2027", API: "https://github.example.edu/api/v3/", Prefix: "coursework-", Staff: []string{"your-assistant"},
		AppID: 123456, AppKey: filepath.Join(c.Dir, "app.pem"), Actions: OnPush, WritesPerHour: 500,
	}, c.GitHub)
	a := c.Assignments[1]
	assert.Equal(t, "2027-03-14 09:00:00 UTC", c.Format(a.Release))
	assert.Equal(t, "2027-03-28 23:59:59 UTC", c.Format(a.Due))
	assert.Equal(t, 15*time.Minute, a.Grace)
	assert.Equal(t, []int{3, 1}, []int{c.Assignments[0].SlipDaysAllowed(3), a.SlipDaysAllowed(3)})
	peterson := a.Exercises[0]
	assert.Equal(t, []float64{35, 20, 2, 8, 6, 300}, []float64{
		a.MaxPoints(), peterson.MaxPoints(), peterson.SequentialPoints(), peterson.SafetyPoints(), peterson.Promises[0].Points, peterson.Promises[0].Bound,
	})
}

func TestAnAssignmentChangesOnlyWhatItNames(t *testing.T) {
	c := mustDecode(t, named+"grace_minutes = 5\ncounts = \"last\"\nlate.percent_per_day = 30\n"+mutex+`
[[assignment]]
id = "queues"
grace_minutes = 0
counts = "best"
late = { max_days = 1 }`)
	first, second := c.Assignments[0], c.Assignments[1]
	assert.Equal(t, []any{5 * time.Minute, Last, Late{30, 4}}, []any{first.Grace, first.Counts, first.Late})
	assert.Equal(t, []any{time.Duration(0), Best, Late{30, 1}}, []any{second.Grace, second.Counts, second.Late})
}

func TestAnAssignmentOfOnesOwnKeepsItsOrderAndItsTotal(t *testing.T) {
	a := mustDecode(t, named+`assignment = [{ id = "hw1", points = 100, exercises = ["queues/lockfree", "warmup", "mutex/filter"] }]`).Assignments[0]
	got := map[string]float64{}
	for _, e := range a.Exercises {
		got[e.ID] = e.MaxPoints()
	}
	assert.Equal(t, map[string]float64{"queues/lockfree": 33.33, "warmup/counter": 33.34, "mutex/filter": 33.33}, got)
	assert.Equal(t, "queues/lockfree", a.Exercises[0].ID)
	assert.Equal(t, 100.0, a.MaxPoints())
}

func TestEverySpellingOfAFileIsTheSameCourse(t *testing.T) {
	const text = named + "timezone = \"Asia/Tokyo\"\n" + mutex + "exercises = [\"mutex/filter\"]\ndue = \"2027-03-28 23:59\"\n"
	for name, variant := range map[string]string{
		"from Notepad":        "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"from PowerShell":     "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00",
		"a short exercise":    strings.Replace(text, `["mutex/filter"]`, `"filter"`, 1),
		"TOML's date":         strings.Replace(text, `"2027-03-28 23:59"`, "2027-03-28", 1),
		"TOML's minute":       strings.Replace(text, `"2027-03-28 23:59"`, "2027-03-28 23:59", 1),
		"TOML's second":       strings.Replace(text, `"2027-03-28 23:59"`, "2027-03-28T23:59:59", 1),
		"TOML's with offsets": strings.Replace(text, `"2027-03-28 23:59"`, "2027-03-28T14:59:59Z", 1),
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, mustDecode(t, text), mustDecode(t, variant)) })
	}
}

var mistakes = map[string]string{
	mutex:                                 `: the course has no name`,
	named:                                 `: the course has no assignment`,
	named + "timezon = \"UTC\"\n" + mutex: `:2: unknown key "timezon" .* did you mean "timezone"`,
	named + "seed = 1\n" + mutex:          `:2: .*kept in the gradebook`,
	named + mutex + "slip_days = 3":       `:4: .*belongs at the top`,
	named + mutex + "deadline = \"2027-01-01\"": `:4: .*did you mean "due"`,
	named + mutex + "late = { percent = 3 }":    `:4: .*did you mean "percent_per_day"`,
	named + mutex + "late = 10":                 `:4: late must be a table, such as late = \{`,
	named + mutex + "late.max_days = 1.5":       `:4: max_days must be a whole number`,
	named + mutex + "late.max_days = -1":        `:4: max_days must lie between 0 and`,
	named + mutex + "points = nan":              `:4: points must lie between`,
	named + mutex + "points = \"10\"":           `:4: points must be a plain number`,
	named + mutex + "counts = \"first\"":        `:4: .*the choices are "best", "last"`,
	named + mutex + "id = \"queues\"":           `:4: .*put \[\[assignment\]\] above`,
	named + mutex + "title = Lab 1":             `:4: .*title = "Lab 1"`,
	named + mutex + "title = “Lab”":             `:4: .*straight quotes`,
	named + mutex + "exercises = []":            `:4: exercises is empty`,
	named + mutex + "exercise = [\"filter\"]":   `:4: .*the key is "exercises"`,
	named + mutex + "due = \"03/04/2027\"":      `:4: due: .*year first`,
	named + mutex + "due = 23:59:00":            `:4: due: .*year first`,
	named + mutex + mutex:                       `:5: the assignment on line 2 has the id`,

	named + "[[assignments]]\nid = \"mutex\"":                              `:2: .*did you mean "assignment"`,
	named + "[[assignment]]\nid = \"mutx\"":                                `:3: .*did you mean mutex`,
	named + "[[assignment]]\nid = \"../x\"\nexercises = \"mutex\"":         `:3: id cannot be`,
	named + "[[assignment]]\ntitle = \"x\"":                                `:2: this assignment has no id`,
	named + "timezone = \"Europe/Berln\"\n" + mutex:                        `:2: .*did you mean "Europe/Berlin"`,
	named + "timezone = \"new york\"\n" + mutex:                            `:2: .*did you mean "America/New_York"`,
	named + "timezone = \"EST\"\n" + mutex:                                 `:2: .*did you mean "America/New_York"`,
	named + "timezone = \"Local\"\n" + mutex:                               `:2: timezone cannot be "Local"`,
	named + "encoding = \"ansi\"\n" + mutex:                                `:2: "ansi" is not a known encoding`,
	named + mutex + "title = \"\xdcbung\"":                                 `:4: the encoding of this file is not UTF-8`,
	named + "# \xdcbung\n" + mutex:                                         `:2: the encoding of this file is not UTF-8`,
	named + "skip = [\"build\"]\n" + mutex:                                 `:2: skip cannot be "build"`,
	named + `roster = "C:\Users\me.csv"` + "\n" + mutex:                    `:2: .*write / in place of`,
	named + "database = \"mysql://me:secret@host\"\n" + mutex:              `:2: database must be a file.*postgres://$`,
	named + "[github]\napp_id = 5\n" + mutex:                               `:2: .*both app_id and app_key`,
	named + "[github]\napi = \"ghe.example.edu\"\n" + mutex:                `:3: api must be an address`,
	named + mutex + "exercises = [\n\"filter\",\n\"mutex/petersen\",\n]":   `:6: .*did you mean mutex/peterson`,
	named + mutex + "exercises = [\"filter\", \"mutex/filter\"]":           `:4: mutex/filter is listed twice`,
	named + mutex + "release = 2027-02-01\ndue = 2027-01-01":               `:5: due .* is before release`,
	named + mutex + "[assignment.exercise.\"queues/lockfree\"]":            `:4: .*one exercise of the assignment "mutex"`,
	named + mutex + "[assignment.exercise.bakery]\npromise.FIFO = {}":      `:5: mutex/bakery has no promise "FIFO"`,
	named + mutex + "exercise.bakery.promise.fcfs.bound = 1":               `:4: .*did you mean "threshold"`,
	named + mutex + "[[assignment]]\nid = \"b\"\nexercises = \"mutex\"":    `:6: mutex/\w+ is already in the assignment "mutex"`,
	named + "effort = 0\n" + mutex + "[[assignment]]\nid = \"b\"\ndue = 1": `(?s):2: effort .*:6: there is no .*:7: due`,
}

func TestAMistakeNamesItsLineAndItsFix(t *testing.T) {
	for text, want := range mistakes {
		_, err := decode(File, []byte(text))
		if assert.Error(t, err, text) {
			assert.Regexp(t, `^course\.toml`+want, err.Error(), text)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add([]byte(example.ReplaceAllString(Template, "$1")))
	for text := range mistakes {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := decode(File, data)
		if err != nil {
			require.ErrorContains(t, err, File+":")
			return
		}
		require.NotEmpty(t, c.Name)
		require.NotEmpty(t, c.Assignments)
		for _, a := range c.Assignments {
			require.NotEmpty(t, a.Exercises)
			require.GreaterOrEqual(t, a.MaxPoints(), 0.0)
			require.True(t, a.Due.IsZero() || !a.Due.Before(a.Release))
		}
	})
}
