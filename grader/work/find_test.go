package work

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

const (
	counter, rmw, queue = "warmup/counter", "consensus/rmw", "consensus/queue"
	list, skiplist      = "lists/lockfree", "skiplists/lockfree"
	fifo                = "queues/lockfree"
)

type files map[string]string

func catalogue() []exercise.Exercise { return assignments.BuiltIn().Exercises }

func pick(ids ...string) (exercises []exercise.Exercise) {
	for _, id := range ids {
		exercises = append(exercises, where(catalogue(), func(e exercise.Exercise) bool { return e.ID == id })...)
	}
	return exercises
}

func starter(id string) string { return string(source.StarterTexts(pick(id)[0])[0]) }

func begun(id string) string { return strings.ReplaceAll(starter(id), "TODO", "done") }

func (f files) write(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

func (f files) zip(t testing.TB) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate}
		text, link := strings.CutPrefix(f[name], "-> ")
		if link {
			header.SetMode(fs.ModeSymlink)
		}
		entry, err := w.CreateHeader(header)
		require.NoError(t, err)
		_, err = entry.Write([]byte(text))
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return b.String()
}

func (f files) find(t *testing.T, ids ...string) Result {
	tree, err := Read(f.write(t))
	require.NoError(t, err)
	return tree.Find(pick(ids...))
}

func TestWorkIsFoundByWhatItIs(t *testing.T) {
	work := begun(counter)
	inPlace := files{counter + "/counter.go": work}
	want, err := source.Capture(inPlace.write(t), pick(counter)[0])
	require.NoError(t, err)
	for name, handedIn := range map[string]files{
		"in its place":             inPlace,
		"a lone file":              {"counter.go": work},
		"as Windows saves it":      {"counter.go": "\uFEFF" + strings.ReplaceAll(work, "\n", "\r\n")},
		"a flat zip":               {"w.zip": files{"counter.go": work, "counter_test.go": "package counter"}.zip(t)},
		"the exercise's folder":    {"counter/counter.go": work},
		"capitals":                 {"Warmup/Counter/counter.go": work},
		"a wrapping folder":        {"My work (1)/repo/warmup/counter/counter.go": work},
		"a zip in a zip":           {"a.ZIP": files{"x/b.zip": inPlace.zip(t)}.zip(t)},
		"backslashes and litter":   {"w.zip": files{`r\warmup\counter\counter.go`: work, "__MACOSX/r/._counter.go": "junk"}.zip(t)},
		"the same twice":           {"a/counter.go": work, "b/counter.go": work},
		"the path before the rest": {counter + "/counter.go": work, "counter.go": work + "var old int", "old/warmup/counter/c.go": work + "var older int"},
		"the exact name first":     {"w.zip": files{counter + "/counter.go": work, "Warmup/counter/c.go": work + "var old int"}.zip(t)},
		"a link within":            {"w.zip": files{counter + "/counter.go": "-> ../../x.txt", "x.txt": work}.zip(t)},
		"beside a report":          {"counter.go": work, "report.pdf": "%PDF", "try/main.go": "package main\nfunc main() {}", "counter.go.bak": work + "var old int"},
	} {
		t.Run(name, func(t *testing.T) {
			r := handedIn.find(t, counter, rmw)
			assert.Equal(t, want.Hash(), r.Found[counter].Source.Hash())
			assert.Len(t, r.Found, 1)
			assert.Empty(t, slices.DeleteFunc(r.Unread, func(u Unread) bool { return u.Document }))
		})
	}
}

func TestThePathDecidesAndThenThePackageAndSignatures(t *testing.T) {
	for name, tc := range map[string]struct {
		handedIn files
		want     []string
	}{
		"one of two in capitals":      {files{"consensus/RMW/p.go": begun(rmw), queue + "/p.go": begun(queue)}, []string{queue, rmw}},
		"two packages in one folder":  {files{"rmw/a.go": begun(rmw), "rmw/b.go": begun(queue)}, []string{queue, rmw}},
		"a path against the package":  {files{rmw + "/p.go": begun(queue)}, []string{rmw}},
		"a folder against a package":  {files{"rmw/p.go": begun(queue)}, []string{rmw}},
		"namesakes by signature":      {files{"a.go": begun(list), "b.go": begun(fifo)}, []string{list, fifo}},
		"code that does not parse":    {files{"c.go": "package counter\nfunc New( {"}, []string{counter}},
		"another course's exercise":   {files{skiplist + "/s.go": begun(skiplist)}, nil},
		"dot-folders and flawed code": {files{".lockstep/demo/counter.go": begun(counter), "x/Flawed/counter.go": begun(counter)}, nil},
		"only what was handed out": {files{
			counter + "/c.go": starter(counter), counter + "/c.go~": starter(counter), "rmw.go": starter(rmw),
			"README.md": "# Course", "warmup/README.md": "", "go.mod": "module x", "go.sum": "", counter + "/c_test.go": "package counter",
		}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := tc.handedIn.find(t, counter, rmw, queue, list, fifo)
			assert.ElementsMatch(t, tc.want, slices.Collect(maps.Keys(r.Found)))
			assert.Empty(t, r.Unread)
		})
	}
}

func TestEveryStarterOnceBegunIsFoundOrUnread(t *testing.T) {
	for _, e := range catalogue() {
		tree := new(Tree)
		tree.put("mine.go", file{data: []byte(starter(e.ID) + "\nvar begun int\n")})
		if r := tree.Find(catalogue()); len(r.Unread) > 0 {
			assert.Contains(t, r.Unread[0].Exercises, e.ID)
			assert.Equal(t, "it fits more than one exercise", r.Unread[0].Reason, e.ID)
		} else {
			assert.Equal(t, []string{e.ID}, slices.Collect(maps.Keys(r.Found)))
		}
	}
}

func TestWhatMightBeMissingWorkIsUnread(t *testing.T) {
	work, both := begun(counter), []string{counter, rmw}
	deep := files{"counter.go": work}
	for range maxZipDepth + 1 {
		deep = files{"z.zip": deep.zip(t)}
	}
	for name, tc := range map[string]struct {
		handedIn files
		reason   string
		might    []string
		usable   bool
	}{
		"a .go.txt":            {files{"counter.go.txt": work}, "does not end in .go", both[:1], true},
		"a name that Go skips": {files{counter + "/_counter.go": work}, "builds no file of that name", both[:1], true},
		"online text":          {files{"onlinetext.html": "<p>see my site</p>"}, "online text", both, false},
		"code in a README":     {files{"README.md": "Here:\n" + work}, "does not end in .go", both[:1], false},
		"a damaged zip":        {files{"w.zip": files{"counter.go": work}.zip(t)[:50]}, "not a whole zip", both, false},
		"a path out of a zip":  {files{"w.zip": files{"counter.go": work, "../x": ""}.zip(t)}, "leaves its folder", both, false},
		"zips without end":     {deep, "may go 3 deep", both, false},
		"another archive":      {files{"rmw.7z": ""}, "neither a folder nor a zip", both, false},
		"an empty upload":      {files{"counter.go": ""}, "not Go source", both, false},
		"only a report":        {files{"report.pdf": "%PDF"}, "no solution was found", both, false},
		"beside the starter":   {files{counter + "/counter.go": starter(counter), "mine/counter.go": work}, "beside the untouched starter", both[:1], true},
		"in the starter's folder": {
			files{counter + "/counter.go": starter(counter), counter + "/counter (1).go": work}, "beside the untouched starter", both[:1], true,
		},
		"two versions":    {files{"old/warmup/counter/c.go": work, "x/new/warmup/counter/c.go": work + "var x int"}, "more than once", both[:1], true},
		"another package": {files{"main.go": strings.Replace(work, "package counter", "package main", 1)}, "nor its package", both[:1], true},
	} {
		t.Run(name, func(t *testing.T) {
			r := tc.handedIn.find(t, both...)
			assert.Empty(t, r.Found)
			require.NotEmpty(t, r.Unread)
			u := r.Unread[0]
			assert.Contains(t, u.Reason, tc.reason)
			assert.Equal(t, tc.might, u.Exercises)
			adopted, err := Adopt(u.Source, pick(counter)[0])
			require.Equal(t, tc.usable, err == nil, err)
			for name, text := range adopted.Files {
				assert.True(t, holds(counter, name), name)
				assert.Equal(t, work, string(text))
			}
		})
	}
}

func TestATieIsUnreadUnlessThePathBreaksIt(t *testing.T) {
	r := files{"set.go": begun(list)}.find(t, list, skiplist)
	assert.Empty(t, r.Found)
	require.Len(t, r.Unread, 1)
	assert.Equal(t, []string{list, skiplist}, r.Unread[0].Exercises)

	assert.Contains(t, files{"Lists/set.go": begun(list)}.find(t, list, skiplist).Found, list)
	assert.Contains(t, files{"set.go": begun(list)}.find(t, list).Found, list, "only the course's exercises compete")
}

func TestMovedWorkKeepsThePackagesThatItImports(t *testing.T) {
	importing := func(path string) string {
		return strings.Replace(begun(counter), "package counter\n", fmt.Sprintf("package counter\nimport _ %q\n", path), 1)
	}
	for _, handedIn := range []files{
		{"x/counter/c.go": importing("coursework/util"), "x/util/u.go": "package util"},
		{"c.go": importing("me/util"), "util/u.go": "package util", "go.mod": "module me"},
		{"Warmup/Counter/c.go": importing("coursework/warmup/counter/util"), "Warmup/Counter/util/u.go": "package util"},
	} {
		r := handedIn.find(t, counter, rmw)
		program, err := source.Parse(r.Found[counter].Source.Submission(), counter)
		require.NoError(t, err)
		assert.Len(t, program.Packages, 2)
		assert.Empty(t, r.Unread)
	}
}

func TestAHandoutsOwnFilesAreUnreadOnlyOnceChanged(t *testing.T) {
	sample := "Like this:\n" + begun(counter)
	for notes, unread := range map[string]int{sample: 0, strings.ReplaceAll(sample, "\n", "\r\n"): 0, sample + "var mine int": 1} {
		tree, err := Read(files{"x/warmup/notes.md": notes, "x/warmup/figure.png": "PNG", "x/warmup/README.md": sample}.write(t))
		require.NoError(t, err)
		tree.Given = os.DirFS(files{"assignments/warmup/notes.md": sample, "assignments/warmup/figure.png": "PNG"}.write(t))
		assert.Len(t, tree.Find(pick(counter)).Unread, unread)
	}
}

func TestATreeIsBounded(t *testing.T) {
	many := files{}
	for i := range maxGoFiles + 1 {
		many[fmt.Sprint(i, ".go")] = ""
	}
	r := files{"w.zip": many.zip(t)}.find(t, counter)
	require.Len(t, r.Unread, 1)
	assert.Contains(t, r.Unread[0].Reason, "it has over")

	delete(many, "0.go")
	assert.Len(t, files{"w.zip": many.zip(t)}.find(t, counter).Unread, maxUnread+1)
}

func FuzzFind(f *testing.F) {
	f.Add([]byte(files{counter + "/c.go": begun(counter), `a\..\b.go`: "", "l": "-> warmup"}.zip(f)), "counter.go", begun(counter))
	wanted := pick(counter, rmw)
	f.Fuzz(func(t *testing.T, archive []byte, name, text string) {
		tree := new(Tree)
		_ = tree.addZip(".", bytes.NewReader(archive), int64(len(archive)), 1)
		lone := files{name[:min(len(name), 2000)] + "o": text}.zip(t)
		_ = tree.addZip("lone", strings.NewReader(lone), int64(len(lone)), 1)
		for _, found := range tree.Find(wanted).Found {
			for name := range found.Source.Files {
				assert.True(t, filepath.IsLocal(name), name)
			}
		}
	})
}
