package assignments

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep"
	"lockstep/internal/exercise"
)

const (
	top      = "title = \"A queue\"\nfamily = \"queue\"\nallows = [\"atomics\"]\n"
	lockFree = "[[promise]]\nname = \"lock-free\"\npoints = 3\n"
)

func folder(texts map[string]string) fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range texts {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

func loadOne(definition string) (exercise.Exercise, error) {
	c, err := Load(folder(map[string]string{
		"assignments/mine/q/exercise.toml": definition, "assignments/mine/q/q.go": "package q", "families/queue/queue.go": "package queue",
	}))
	if err != nil {
		return exercise.Exercise{}, err
	}
	return c.Exercises[0], nil
}

func TestADefinitionGivesItsExercise(t *testing.T) {
	text := top + `forbids = ["sync.Pool", "maps"]
sequential = 1
[options]
threads = 2
[[promise]]
name = "wait-free"
methods = ["Dequeue"]
points = 2.5
defining = true
[[promise]]
name = "fair"
check = "cost"
bound = 7
unit = "turns"
points = 1
`
	e, err := loadOne(text)
	require.NoError(t, err)
	asJSON, err := json.Marshal(e)
	require.NoError(t, err)
	assert.JSONEq(t, `{"id": "mine/q", "title": "A queue", "family": "queue", "bounds": {"threads": 2},
		"allows": ["atomic Load and Store", "atomic CompareAndSwap", "atomic Swap, Add, And and Or", "kit.Marked and kit.Stamped", "kit.Cell"],
		"points": {"sequential": 1, "safety": 5.5}, "promises": [
		{"check": "progress", "property": "wait-free", "methods": ["Dequeue"], "bound": 5000, "unit": "steps", "points": 2.5, "defining": true},
		{"check": "cost", "property": "fair", "bound": 7, "unit": "turns", "points": 1}]}`, string(asJSON))

	for _, lineEnd := range []string{"\r\n", "\r"} {
		saved, err := loadOne("\ufeff" + strings.ReplaceAll(text, "\n", lineEnd))
		require.NoError(t, err)
		assert.Equal(t, e, saved)
	}
}

func TestAMistakeHasItsFileAndLine(t *testing.T) {
	const speed = top + "[[promise]]\nname = \"throughput\"\npoints = 1\nbound = 1\n"
	for name, tc := range map[string]struct{ text, want string }{
		"no TOML":              {top + "order 3\n", `:4: .*a setting looks like`},
		"curly quotes":         {"title = “A”\n", `:1: use straight quotes`},
		"UTF-16":               {"\xff\xfet\x00", `:1: this is not UTF-8`},
		"a misspelt key":       {top + "forbid = []\n", `:4: unknown key "forbid"; did you mean "forbids"`},
		"one in a promise":     {top + lockFree + "defines = true\n", `:7: unknown key "defines"`},
		"a key below a table":  {top + lockFree + "safety = 1\n", `:7: safety is no key of a promise; move it`},
		"a total":              {top + "points = 20\n", `:4: .*give a total in course.toml`},
		"a wrong type":         {top + lockFree + "bound = \"9\"\n", `:7: .*write it like bound = 5000`},
		"single brackets":      {top + "[promise]\nname = \"lock-free\"\n", `:[45]: `},
		"nothing":              {"", `(?s):1: .*needs a title.*needs a family.*may use`},
		"no such family":       {strings.Replace(top, `"queue"`, `"../queue"`, 1), `:2: there is no family "../queue"`},
		"no such primitive":    {top + `forbids = ["sync.pol"]`, `:4: .*did you mean "sync.Pool"`},
		"no such promise":      {top + lockFree + "[[promise]]\npoints = 1\nname = \"waitfree\"\n", `:9: .*did you mean "wait-free"`},
		"no such check":        {top + lockFree + "check = \"stress\"\n", `:7: check cannot be "stress"`},
		"a promise twice":      {top + lockFree + lockFree, `:8: .*made twice`},
		"no points":            {top + "[[promise]]\nname = \"lock-free\"\n", `:5: .*needs its points`},
		"no number":            {top + lockFree + "bound = nan\n", `:7: bound must lie between 1 and`},
		"no steps":             {top + lockFree + "bound = 0\n", `:7: bound must lie between 1 and`},
		"no unit":              {top + "[[promise]]\nname = \"x\"\ncheck = \"cost\"\nbound = 1\npoints = 1\n", `:7: say what the bound counts`},
		"no speed":             {top + "[[promise]]\nname = \"throughput\"\npoints = 1\n", `:5: .*least speed`},
		"no cores":             {speed + "modelled = { many = 5 }\n", `:8: "many" is no number of cores`},
		"too many cores":       {speed + "modelled = { 65 = 5 }\n", `:8: "65" is no number of cores`},
		"one modelled figure":  {speed + "modelled = 5\n", `:8: .*like modelled = \{`},
		"an unknown share":     {speed + "reference = { both = 1 }\n", `:8: unknown key "both"; write it like reference = \{`},
		"a negative share":     {speed + "reference = { alone = -1 }\n", `:8: alone must lie between`},
		"floors without speed": {top + "[[promise]]\nname = \"flat\"\npoints = 1\nmodelled = { 4 = 5 }\n", `:5: only the promise "throughput"`},
		"too many points":      {top + strings.Replace(lockFree, "3", "9", 1), `:6: .*more than the usual 10`},
		"a schedule's promise": {top + "wants_schedule = true\n" + lockFree, `:4: .*as a whole`},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := loadOne(tc.text)
			require.Error(t, err)
			assert.Regexp(t, `^assignments/mine/q/exercise\.toml`+tc.want, err.Error())
		})
	}
}

func TestAFolderMustMakeAnExercise(t *testing.T) {
	for id, want := range map[string]string{
		"mine/q": "has no starter", "mine/my-queue": "names a Go package", "mine/select": "no keyword",
		"My lab/q": "an assignment cannot be called", "mutants/q": "is reserved",
	} {
		_, err := Load(folder(map[string]string{"assignments/" + id + "/exercise.toml": top, "families/queue/queue.go": ""}))
		assert.ErrorContains(t, err, "assignments/"+id+": ")
		assert.ErrorContains(t, err, want)
	}
}

func TestOrderKeepsAnAssignmentTogether(t *testing.T) {
	texts := map[string]string{"families/queue/queue.go": ""}
	for id, order := range map[string]string{"a/x": "", "a/w": "", "b/x": "9", "b/y": "1", "b/a": "", "c/x": "5"} {
		texts["assignments/"+id+"/q.go"], texts["assignments/"+id+"/exercise.toml"] = "", top
		if order != "" {
			texts["assignments/"+id+"/exercise.toml"] += "order = " + order
		}
	}
	c, err := Load(folder(texts))
	require.NoError(t, err)
	var ids []string
	for _, e := range c.Exercises {
		ids = append(ids, e.ID)
	}
	assert.Equal(t, []string{"b/y", "b/x", "b/a", "c/x", "a/w", "a/x"}, ids)
}

func FuzzDefinition(f *testing.F) {
	for _, e := range All() {
		text, err := fs.ReadFile(lockstep.Source, "assignments/"+e.ID+"/exercise.toml")
		require.NoError(f, err)
		f.Add(string(text))
	}
	located := regexp.MustCompile(`^assignments/mine/q/exercise\.toml:[1-9]\d*: `)
	f.Fuzz(func(t *testing.T, text string) {
		e, err := loadOne(text)
		if err != nil {
			require.Regexp(t, located, err.Error())
			return
		}
		_, err = json.Marshal(e)
		require.NoError(t, err)
		require.GreaterOrEqual(t, exercise.Round(e.SafetyPoints()), 0.0)
		require.NotEmpty(t, Terms(e))
	})
}
