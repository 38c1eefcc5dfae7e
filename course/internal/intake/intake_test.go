package intake

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/git"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/grader/work"
)

const (
	counter = "warmup/counter/counter.go"
	open    = "[[assignment]]\nid = 'warmup'\ndue = '2999-01-01'\n"
	overdue = "[[assignment]]\nid = 'warmup'\ndue = '2020-01-01'\nlate = { percent_per_day = 0.01, max_days = 3 }\n"
)

type files map[string]string

func attempt(n int) string { return fmt.Sprintf("package counter\n\nconst attempt = %d\n", n) }

func (f files) write(t *testing.T, dir string) string {
	for name, text := range f {
		name = filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	return dir
}

func (f files) zip(t testing.TB) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		entry, err := w.Create(name)
		require.NoError(t, err)
		_, err = entry.Write([]byte(f[name]))
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return b.String()
}

type fixture struct {
	*coursetest.Class
	*Collector
}

func newFixture(t *testing.T, course string) fixture {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	return fixture{c, &Collector{Course: c.Course, Book: c.Book, Assignments: c.Course.Assignments}}
}

func (f fixture) adas() (*gradebook.Fetch, []scoring.Submission) {
	a := f.Term("ada").Assignments[0]
	return a.Fetch, a.Work[0].Submissions
}

type repo struct {
	t   *testing.T
	dir string
}

func newRepo(t *testing.T) repo {
	r := repo{t, t.TempDir()}
	r.git("init", "--quiet", "--initial-branch=trunk")
	return r
}

func (r repo) remote() git.Remote { return git.Remote{URL: r.dir} }

func (r repo) git(args ...string) string {
	cmd := exec.CommandContext(r.t.Context(), "git", append([]string{"-C", r.dir, "-c", "user.name=Test", "-c", "user.email=test@example.edu"}, args...)...)
	cmd.Env = append(os.Environ(), "GIT_AUTHOR_DATE=2001-01-01T00:00:00Z", "GIT_COMMITTER_DATE=2001-01-01T00:00:00Z", "GIT_CONFIG_GLOBAL="+os.DevNull)
	out, err := cmd.CombinedOutput()
	require.NoError(r.t, err, string(out))
	return strings.TrimSpace(string(out))
}

func (r repo) commit(f files) string {
	f.write(r.t, r.dir)
	r.git("add", ".")
	r.git("commit", "--quiet", "--allow-empty", "--message=work")
	return r.git("rev-parse", "HEAD")
}

func TestARepositoryCountsAtTheTimeOfFetching(t *testing.T) {
	f, r := newFixture(t, open), newRepo(t)
	fetch := func() (*gradebook.Fetch, []scoring.Submission) {
		require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
		return f.adas()
	}
	status, _ := fetch()
	assert.Equal(t, "the repository is empty", status.Note)

	starter, err := lockstep.Source.ReadFile("assignments/" + counter)
	require.NoError(t, err)
	r.commit(files{counter: string(starter)})
	_, submissions := fetch()
	assert.Empty(t, submissions, "a starter is no submission")

	began, commit := time.Now().Truncate(time.Second), r.commit(files{counter: attempt(1), "go.mod": "module coursework\n"})
	fetch()
	r.commit(files{"README.md": "", "warmup/counter/a_test.go": "", "go.mod": "module x\ngo 1.30\n", counter: strings.ReplaceAll(attempt(1), "\n", "\r\n")})
	_, submissions = fetch()
	require.Len(t, submissions, 1, "nor is a change that grading cannot see")
	assert.Equal(t, commit, submissions[0].Commit)
	assert.False(t, submissions[0].At.Before(began))

	require.NoError(t, os.RemoveAll(r.dir))
	status, submissions = fetch()
	assert.Contains(t, status.Problem, "cannot reach "+r.dir)
	assert.Len(t, submissions, 1)
}

func TestAfterTheDueDateSomebodyMustGiveTheTime(t *testing.T) {
	f, r := newFixture(t, overdue), newRepo(t)
	r.commit(files{counter: attempt(1)})
	fetch := func(at time.Time) (*gradebook.Fetch, []scoring.Submission) {
		f.At = at
		require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
		return f.adas()
	}
	status, submissions := fetch(time.Time{})
	assert.True(t, status.Untimed)
	assert.Empty(t, submissions, "though the commit says that it is early")

	_, submissions = fetch(f.Time("2020-01-02 10:00"))
	require.Len(t, submissions, 1)
	assert.Equal(t, 1, submissions[0].DaysLate)
	status, _ = fetch(time.Time{})
	assert.Empty(t, status.Problem, "unchanged work needs no time")

	r.commit(files{counter: attempt(2)})
	status, submissions = fetch(time.Time{})
	assert.Empty(t, status.Problem, "a fetch after the window has shown that this is too late")
	assert.True(t, submissions[1].TooLate)
}

func TestEachPushIsASubmissionAndALostOneSpoilsNoOther(t *testing.T) {
	f, r := newFixture(t, overdue), newRepo(t)
	at := func(day int) time.Time { return f.Time(fmt.Sprint("2020-01-0", day)) }
	pushes := []Push{{r.commit(files{counter: attempt(1)}), at(1)}, {strings.Repeat("e", 40), at(2)}, {r.commit(files{counter: attempt(2)}), at(3)}}
	require.NoError(t, f.FromPushes(t.Context(), "ada", r.remote(), pushes, time.Now()))
	status, submissions := f.adas()
	assert.Contains(t, status.Note, "the push of eeeeeee was left out")
	require.Len(t, submissions, 2)
	assert.Equal(t, 2, submissions[1].DaysLate)

	f.At = at(1)
	short := r.commit(files{counter: attempt(3)})[:8]
	r.commit(files{counter: attempt(4)})
	require.NoError(t, f.FromCommit(t.Context(), "ada", r.remote(), short))
	require.ErrorIs(t, f.FromCommit(t.Context(), "ada", r.remote(), "abcdef0"), git.ErrNoCommit)
	require.ErrorContains(t, f.FromCommit(t.Context(), "ada", r.remote(), "--upload-pack=x"), "is no commit")

	require.NoError(t, os.RemoveAll(r.dir))
	require.NoError(t, f.FromPushes(t.Context(), "ada", r.remote(), pushes, time.Now()))
	status, submissions = f.adas()
	assert.Empty(t, status.Problem, "what was taken is not fetched again")
	assert.Len(t, submissions, 3)
}

func TestSourceIsTheFolderAndWhatItImports(t *testing.T) {
	f, r := newFixture(t, open), newRepo(t)
	r.commit(files{
		"work/go.mod": "module example.edu/me\nrequire x v1.0.0\n", "work/util/u.go": "package util\n", "work/unused/u.go": "package unused\n",
		"work/" + counter: "package counter\nimport _ \"example.edu/me/util\"\n", "work/big.go": strings.Repeat("/", 2*work.MaxFileBytes),
	})
	require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
	_, submissions := f.adas()
	source, err := f.Class.Book.Source(t.Context(), submissions[0].Source)
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"go.mod", "util/u.go", counter}, slices.Collect(maps.Keys(source.Files)))

	secret := files{"secret.go": "package counter // secret"}.write(t, t.TempDir())
	if os.Symlink(filepath.Join(secret, "secret.go"), filepath.Join(r.dir, "work/warmup/counter/link.go")) != nil {
		t.Skip("no symbolic links here")
	}
	r.commit(nil)
	require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
	_, submissions = f.adas()
	source, err = f.Class.Book.Source(t.Context(), submissions[1].Source)
	require.NoError(t, err)
	assert.Equal(t, "link out of the submission", source.Refusal.Title)
	assert.NotContains(t, source.Files, "warmup/counter/link.go")
}

func TestAnOversizedRepositoryIsRefused(t *testing.T) {
	r := newRepo(t)
	commit := r.commit(files{counter: attempt(1)})
	clone, err := git.Init(t.Context(), r.remote())
	require.NoError(t, err)
	defer clone.Close()
	clone.MaxBytes = 500
	require.ErrorIs(t, clone.Fetch(t.Context(), commit), git.ErrTooLarge)
}

func TestNamesakesAreToldApartByCanvasIDOrNotAtAll(t *testing.T) {
	class := []roster.Student{{ID: "1", Name: "Li Wei"}, {ID: "2", Name: "Wei Li"}}
	assert.Equal(t, []string{"1", "2"}, indexNames(class).owners("weili_8_9_w.zip"))
	class[0].CanvasID, class[1].CanvasID = "7", "8"
	assert.Equal(t, []string{"2"}, indexNames(class).owners("weili_8_9_w.zip"))
	assert.Empty(t, indexNames(class).owners("weili_1_9_w.zip"))
}

func FuzzOwners(f *testing.F) {
	f.Add("obrienzoe_LATE_77_901_w.zip", "Zoë O'Brien")
	f.Fuzz(func(t *testing.T, entry, name string) {
		s := roster.Student{ID: "42", Name: name}
		resembles(entry, s)
		uploadedAs(entry)
		assert.Subset(t, []string{"42"}, indexNames([]roster.Student{s}).owners(entry))
	})
}
