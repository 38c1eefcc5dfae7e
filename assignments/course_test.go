package assignments

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

func under(t *testing.T, texts map[string]string) Catalogue {
	t.Helper()
	c, err := BuiltIn().Under(folder(texts))
	require.NoError(t, err)
	return c
}

// owned lists the course's files of each exercise that has any.
func owned(c Catalogue) map[string][]string {
	all := map[string][]string{}
	for _, e := range c.Exercises {
		if len(e.Own) > 0 {
			all[e.ID] = slices.Sorted(maps.Keys(e.Own))
		}
	}
	return all
}

func TestACourseOwnsJustTheFilesThatDecideVerdicts(t *testing.T) {
	const definition, starter = "assignments/mine/q/exercise.toml", "assignments/mine/q/q.go"
	for name, tc := range map[string]struct {
		texts map[string]string
		want  map[string][]string
	}{
		"other things in the folders": {
			map[string]string{"assignments/week1.pdf": "", "assignments/ada/queues/q.go": "", "families/notes.txt": "", "reference/mine/q/q.go": ""},
			map[string][]string{},
		},
		"a handout": {map[string]string{"assignments/queues/README.md": ""}, map[string][]string{}},
		"a starter": {
			map[string]string{"assignments/queues/spsc/mine.go": "", "assignments/queues/spsc/mine_test.go": "", "assignments/queues/spsc/.#mine.go": ""},
			map[string][]string{"queues/spsc": {"assignments/queues/spsc/mine.go"}},
		},
		"a definition": {
			map[string]string{"assignments/queues/spsc/exercise.toml": top},
			map[string][]string{"queues/spsc": {"assignments/queues/spsc/exercise.toml"}},
		},
		"a built-in family": {map[string]string{"families/dcss/mine.go": ""}, map[string][]string{"multiword/dcss": {"families/dcss/mine.go"}}},
		"a family, and those that it imports": {
			map[string]string{
				definition: "title = 'A'\nfamily = 'a'\nallows = []", starter: "", "families/a/a_test.go": "", "families/b/b.go": "", "families/c/c.go": "",
				"families/a/a.go": "package a\nimport \"lockstep/families/b\"\nfunc broken(",
			},
			map[string][]string{"mine/q": {definition, starter, "families/a/a.go", "families/b/b.go"}},
		},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, tc.want, owned(under(t, tc.texts))) })
	}
	assert.Empty(t, owned(BuiltIn()))
}

func TestACoursesPackageHidesTheWholeBuiltInOne(t *testing.T) {
	c := under(t, map[string]string{"assignments/breakit/aba/mine.go": "\ufeffpackage aba\r\n", "assignments/queues/README.md": "Mine"})
	e, _ := c.Find("breakit/aba")
	for _, files := range []fs.FS{c.Files, Source(e.Own)} {
		assert.Equal(t, []string{"assignments/breakit/aba/mine.go"}, GoFiles(files, "assignments/breakit/aba"))
		assert.Equal(t, []string{"assignments/breakit/aba/flawed/stack.go"}, GoFiles(files, "assignments/breakit/aba/flawed"))
		_, err := fs.ReadFile(files, "assignments/breakit/aba/schedule.go")
		assert.ErrorIs(t, err, fs.ErrNotExist)
	}
	assert.Equal(t, "package aba\n", string(e.Own["assignments/breakit/aba/mine.go"]))
	handout, err := fs.ReadFile(c.Files, "assignments/queues/README.md")
	require.NoError(t, err)
	assert.Equal(t, "Mine", string(handout))
	assert.Len(t, c.Exercises, len(All()))
}

func TestACoursesMistakeNamesItsFile(t *testing.T) {
	for name, tc := range map[string]struct{ file, text, link, want string }{
		"in the definition":   {file: "assignments/mine/q/exercise.toml", text: top + "x", want: "assignments/mine/q/exercise.toml:4: "},
		"a hidden ending":     {file: "assignments/mine/r/exercise.toml.txt", want: "assignments/mine/r/exercise.toml.txt: an exercise is defined in"},
		"a folder too few":    {file: "assignments/bank/exercise.toml", want: "assignments/bank/exercise.toml: an exercise is defined in"},
		"a link to a file":    {file: "assignments/mine/q/s.go", link: "reference/mine/q/q.go", want: "assignments/mine/q/s.go: this is a link"},
		"a link to a folder":  {file: "assignments/queues/spsc", link: "reference/mine/q", want: "assignments/queues/spsc: this is a link"},
		"a linked assignment": {file: "assignments/queues", link: "reference/mine", want: "assignments/queues: this is a link"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(dir, folder(map[string]string{
				"assignments/mine/q/exercise.toml": top, "assignments/mine/q/q.go": "", "reference/mine/q/q.go": "",
			})))
			file := filepath.Join(dir, tc.file)
			require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o777))
			if tc.link != "" {
				require.NoError(t, os.Symlink(filepath.Join(dir, tc.link), file))
			} else {
				require.NoError(t, os.WriteFile(file, []byte(tc.text), 0o666))
			}
			_, err := OfCourse(dir)
			assert.ErrorContains(t, err, dir+string(os.PathSeparator)+tc.want)
		})
	}
}

func TestAHandoutGetsItsTermsWhereverItHasRoom(t *testing.T) {
	const block = termsBegin + "New\n" + termsEnd
	for before, after := range map[string]string{
		"":                                   "## `a/b`: B\n\n" + block,
		"# A":                                "# A\n\n## `a/b`: B\n\n" + block,
		"## `a/b`\nText\n\n## Hints\n":       "## `a/b`\nText\n\n" + block + "\n## Hints\n",
		"## `a/b`\n" + termsBegin + termsEnd: "## `a/b`\n" + block,
	} {
		assert.Equal(t, after, Restate(before, exercise.Exercise{ID: "a/b", Title: "B"}, "New\n"))
	}
}
