package handout

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/mod/modfile"

	"lockstep/course/internal/config"
	"lockstep/grader/install"
	"lockstep/internal/exercise"
)

const sampleCourse = `name = "Sample"
timezone = "UTC"
effort = 0.05
skip = ["cost"]

[[assignment]]
id = "warmup"

[[assignment]]
id = "queues"
exercises = ["queues/lockfree"]
due = "2027-03-28 23:59"

[[assignment]]
id = "mutex"
release = "2999-01-01 09:00"
`

// sample is a course in which the warm-up is worth 20, and its promise has a bound of its own.
func sample(t *testing.T) *config.Course {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, config.File), []byte(sampleCourse), 0o666))
	course, err := config.Load(dir)
	require.NoError(t, err)
	counter := &course.Assignments[0].Exercises[0]
	*counter = counter.Under(exercise.Terms{Points: new(20.0), Promises: map[string]exercise.PromiseTerms{"lock-free": {Bound: new(54321.0)}}})
	return course
}

func repository(t *testing.T, course *config.Course) Files {
	t.Helper()
	files, err := Repository(course, Released(course, time.Now()))
	require.NoError(t, err)
	return files
}

func written(t *testing.T, course *config.Course) string {
	t.Helper()
	dir := t.TempDir()
	_, err := repository(t, course).Write(dir)
	require.NoError(t, err)
	return dir
}

func run(t *testing.T, dir string, env []string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, slices.Concat(os.Environ(), []string{"PWD=" + dir}, env)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%v: %s", command, out)
	return string(out)
}

// passages gives each run of lines of code that is too long to be written alike by chance.
func passages(text string) (found []string) {
	const telling = 250
	var lines []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "//")
		lines = append(lines, strings.Join(strings.Fields(line), ""))
	}
	for start := range lines {
		var passage strings.Builder
		for _, line := range lines[start:] {
			if passage.WriteString(line); passage.Len() >= telling {
				found = append(found, passage.String())
				break
			}
		}
	}
	return found
}

func TestNoSolutionMutantOrTestIsHandedOut(t *testing.T) {
	secrets, reference := map[string]string{}, os.DirFS("../../../reference")
	require.NoError(t, fs.WalkDir(reference, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.Contains(name, "warmup/") {
			return err
		}
		text, err := fs.ReadFile(reference, name)
		for _, passage := range passages(string(text)) {
			secrets[passage] = name
		}
		return err
	}))
	require.Greater(t, len(secrets), 1000)
	for name, text := range repository(t, Catalogue()) {
		assert.NotRegexp(t, `(^|/)(reference|mutants|testdata|course|selftest)/|_test\.go$|\.txtar$`, name)
		for _, passage := range passages(string(text)) {
			require.Empty(t, secrets[passage], "%s quotes it", name)
		}
	}
}

func TestOnlyWhatIsReleasedIsHandedOut(t *testing.T) {
	files := repository(t, sample(t))
	for name := range files {
		assert.NotRegexp(t, `^(\.lockstep/assignments/)?(mutex|lists|queues/twolock)/`, name)
	}
	assert.Equal(t, files["queues/lockfree/queue.go"], files[".lockstep/assignments/queues/lockfree/queue.go"])
	assert.Contains(t, string(files["queues/lockfree/queue.go"]), "TODO")
	assert.Contains(t, string(files["README.md"]), "| [queues](queues/README.md) | `lockfree` | 10 | 2027-03-28 23:59:59 UTC |")
	assert.NotRegexp(t, "mutex/|peterson", string(files["README.md"]))
	assert.Equal(t, 1, strings.Count(string(files["queues/README.md"]), "**Points:**"))
	assert.Equal(t, files, repository(t, sample(t)), "a second run must give nothing to commit")

	_, err := Repository(sample(t), nil)
	assert.ErrorContains(t, err, "no assignment is released yet")
}

func TestTheCoursesTermsAreStatedAndCompiledIn(t *testing.T) {
	course := sample(t)
	course.Skip = []exercise.Check{exercise.Stress}
	files := repository(t, course)
	for _, stated := range []string{"**Points:** 20 in all; 4 for", "| lock-free | at most 54,321 steps | 10 | yes |", "does not run `stress`", "`go tool lockstep check warmup/counter`"} {
		assert.Contains(t, string(files["warmup/README.md"]), stated)
	}
	syllabus, err := json.Marshal(exercise.Syllabus{
		Course: "Sample", Exercises: Released(course, time.Now()), Effort: 0.05, Skip: course.Skip,
		Due: map[string]exercise.Deadline{"queues/lockfree": {Time: course.Assignments[1].Due, Text: "2027-03-28 23:59:59 UTC"}},
	})
	require.NoError(t, err)
	assert.JSONEq(t, string(syllabus), string(files[".lockstep/cmd/student/lockstep/syllabus.json"]))
}

func TestEveryLinkLeadsToAFile(t *testing.T) {
	target := regexp.MustCompile(`\]\(([\w./-]*[./][\w./-]*)[#)]`)
	withoutWarmUp := sample(t)
	withoutWarmUp.Assignments = withoutWarmUp.Assignments[1:]
	for _, course := range []*config.Course{Catalogue(), withoutWarmUp} {
		files := repository(t, course)
		assert.Regexp(t, `\]\(\S+/warmup/README.md\)`, string(files["queues/README.md"]))
		for name, text := range files {
			if path.Ext(name) != ".md" {
				continue
			}
			for _, link := range target.FindAllSubmatch(text, -1) {
				assert.NotNil(t, files[path.Join(path.Dir(name), string(link[1]))], "%s: %s", name, link[0])
			}
		}
	}
}

func TestTheModulesAreJustThoseThatTheCommandNeeds(t *testing.T) {
	dir := written(t, Catalogue())
	listed, used := []string{"coursework"}, []string{}
	mod, err := modfile.Parse("go.mod", repository(t, Catalogue())["go.mod"], nil)
	require.NoError(t, err)
	for _, r := range mod.Require {
		listed = append(listed, r.Mod.Path)
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		env := []string{"GOOS=" + system, "GOFLAGS=-mod=readonly", "GOWORK=off"}
		run(t, dir, env, "go", "mod", "download") // so that the listing has no progress lines
		used = append(used, strings.Fields(run(t, dir, env, "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", "tool", "./..."))...)
	}
	slices.Sort(used)
	assert.ElementsMatch(t, listed, slices.Compact(used))
	run(t, dir, []string{"GOFLAGS=-mod=readonly", "GOWORK=off"}, "go", "list", "-m", "all") // as an editor does
}

func TestChoose(t *testing.T) {
	course, earlier := sample(t), written(t, sample(t))
	_, err := Choose(Catalogue(), nil, earlier, time.Now())
	assert.ErrorContains(t, err, `is a handout of "Sample"; give --course`)
	for name, tc := range map[string]struct{ patterns, dir, want, fails string }{
		"what is released":            {want: "warmup/counter queues/lockfree"},
		"the course's part of a name": {patterns: "queues", want: "queues/lockfree"},
		"a name before its release":   {patterns: "mutex/peterson", want: "mutex/peterson"},
		"what is there already stays": {patterns: "mutex/peterson", dir: earlier, want: "warmup/counter queues/lockfree mutex/peterson"},
		"outside the course":          {patterns: "queues/twolock", fails: "not part of this course"},
		"misspelt":                    {patterns: "qeues", fails: "did you mean queues"},
	} {
		t.Run(name, func(t *testing.T) {
			exercises, err := Choose(course, strings.Fields(tc.patterns), tc.dir, time.Now())
			if tc.fails != "" {
				assert.ErrorContains(t, err, tc.fails)
				return
			}
			require.NoError(t, err)
			var ids []string
			for _, e := range exercises {
				ids = append(ids, e.ID)
			}
			assert.Equal(t, tc.want, strings.Join(ids, " "))
		})
	}
}

func TestWritingAgainKeepsWhatWasChanged(t *testing.T) {
	course := sample(t)
	dir := written(t, course)
	for _, name := range []string{"warmup/counter/counter.go", ".lockstep/stale.go"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o666))
	}
	course.Name, course.GitHub.Actions = "Renamed", config.Off
	for range 2 {
		kept, err := repository(t, course).Write(dir)
		require.NoError(t, err)
		assert.Equal(t, []string{"warmup/counter/counter.go"}, kept)
	}
	assert.Equal(t, "mine", read(t, dir, "warmup/counter/counter.go"))
	assert.Contains(t, read(t, dir, "README.md"), "# Renamed")
	assert.NoFileExists(t, filepath.Join(dir, ".lockstep/stale.go"))
	assert.NoFileExists(t, filepath.Join(dir, Workflow))

	_, err := repository(t, course).Write(course.Dir)
	assert.ErrorContains(t, err, "holds course.toml and is not a handout")
}

func TestAModuleThatIsOnlySetUpIsNoHandout(t *testing.T) {
	files, err := install.Files(install.Module{Mod: []byte("module solutions\n")})
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{install.Syllabus: {Data: files[install.Syllabus]}, "solution.go": {}}))
	_, err = repository(t, sample(t)).Write(dir)
	assert.ErrorContains(t, err, "is not a handout")
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	return string(text)
}

// withFiles is the sample course with some files in its folder.
func withFiles(t *testing.T, texts map[string]string) *config.Course {
	t.Helper()
	dir, files := sample(t).Dir, fstest.MapFS{}
	for name, text := range texts {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	require.NoError(t, os.CopyFS(dir, files))
	course, err := config.Load(dir)
	require.NoError(t, err)
	return course
}

func TestACoursesHandoutAndStarterTakeThePlaceOfOurs(t *testing.T) {
	files := repository(t, withFiles(t, map[string]string{
		"assignments/queues/README.md": "# Ours\n", "assignments/queues/lockfree/ours.go": "package lockfree // starter",
		"assignments/queues/lockfree/ours.go~": "secret", "assignments/mutex/README.md": "secret", "families/unused/u.go": "secret",
		"reference/queues/lockfree/ours.go": "package lockfree // secret",
	}))
	assert.Regexp(t, "^# Ours\n\n## `queues/lockfree`(?s).*at most 100,000 steps", string(files["queues/README.md"]))
	assert.NotContains(t, files, "queues/lockfree/queue.go")
	assert.Equal(t, "package lockfree // starter", string(files["queues/lockfree/ours.go"]))
	var syllabus exercise.Syllabus
	require.NoError(t, json.Unmarshal(files[install.Syllabus], &syllabus))
	assert.Equal(t, map[string]exercise.Files{"queues/lockfree": {"assignments/queues/lockfree/ours.go": files["queues/lockfree/ours.go"]}}, syllabus.Own)
	for name, text := range files {
		assert.False(t, strings.HasSuffix(string(text), "secret"), name)
	}
}

func TestAReferenceAmongTheStartersIsRefused(t *testing.T) {
	course := withFiles(t, map[string]string{
		"assignments/queues/lockfree/answer/q.go": "package lockfree // solved\r\n", "reference/queues/lockfree/q.go": "package lockfree // solved\n",
	})
	_, err := Repository(course, Released(course, time.Now()))
	assert.ErrorContains(t, err, "assignments/queues/lockfree/answer/q.go is the solution")
}
