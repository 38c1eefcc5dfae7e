package githubsync

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const (
	counter     = "warmup/counter"
	counterFile = counter + "/counter.go"
	peterson    = "mutex/peterson"
	day         = 24 * time.Hour

	courseFile = `slip_days = 1
late = { percent_per_day = 10, max_days = 3 }
[github]
org = "mpp"
prefix = "hw-"
[[assignment]]
id = "warmup"
due = "2020-03-28 23:59"
[[assignment]]
id = "mutex"
exercises = ["mutex/peterson"]
due = "2020-04-28 23:59"
[[assignment]]
id = "queues"
exercises = ["queues/lockfree"]
`
	// hostile would mention the class and leave a code block, if it could.
	hostile = "```\n@everybody <img src=x> 🙂"
)

// world is a course on a fake GitHub, ten days before its first due date. Each student's id is
// their GitHub name.
type world struct {
	Room
	t      *testing.T
	class  *coursetest.Class
	github *githubtest.Server
	due    time.Time
	files  handout.Files
	adopt  bool
	asked  int
	agrees bool
}

func newWorld(t *testing.T, students ...string) *world {
	return newWorldAt(t, coursetest.SQLite(t), students...)
}

func newWorldAt(t *testing.T, database string, students ...string) *world {
	t.Parallel()
	w := &world{t: t, class: coursetest.NewClass(t, database, courseFile), github: githubtest.New(t), files: handout.Files{
		"README.md": []byte("one\n"), "warmup/README.md": []byte("one\n"), ".lockstep/checker.go": []byte("one\n"),
	}}
	if w.Course, w.Book = w.class.Course, w.class.Book; !gradebook.IsPostgres(database) {
		require.NoError(t, w.exec(t.Context(), `PRAGMA synchronous = OFF`))
	}
	w.due = w.Course.Assignments[0].Due
	w.at(-10 * day)
	w.enrol(students...)
	w.restart()
	return w
}

func write(t testing.TB, name, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
	require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
}

// at sets the time, counting from the first due date.
func (w *world) at(d time.Duration) { w.github.Clock.Set(w.due.Add(d)) }

func (w *world) enrol(students ...string) {
	w.github.AddUsers(students...)
	for _, id := range students {
		w.Students = append(w.Students, roster.Student{ID: id, GitHub: id})
	}
}

// restart gives w a client that remembers nothing.
func (w *world) restart() {
	var err error
	w.Hub, err = githubapi.New(githubapi.Options{
		API: w.github.URL, Org: githubtest.Org, Clock: w.github.Clock, Token: githubtest.Token,
		AppID: w.Course.GitHub.AppID, AppKey: githubtest.AppKey(), WritesPerHour: w.Course.GitHub.WritesPerHour,
	})
	require.NoError(w.t, err)
}

func (w *world) asApp() {
	w.Course.GitHub.AppID = githubtest.AppID
	w.restart()
}

func (w *world) publisher() *Publisher {
	return &Publisher{Room: w.Room, Files: w.files, Adopt: w.adopt, Confirm: func(string) bool { w.asked++; return w.agrees }}
}

func (w *world) publishWith(p *Publisher) map[string]Outcome {
	outcomes := map[string]Outcome{}
	for _, s := range w.Students {
		o, err := p.Publish(w.t.Context(), s)
		require.NoError(w.t, err)
		outcomes[s.ID] = o
	}
	return outcomes
}

func (w *world) publish() map[string]Outcome { return w.publishWith(w.publisher()) }

// clone is a student's working copy.
type clone struct {
	t   testing.TB
	dir string
}

func cloneOf(t testing.TB, url string) clone {
	c := clone{t, t.TempDir()}
	c.git("clone", "--quiet", "--template=", url, ".")
	return c
}

func (w *world) clone(student string) clone {
	w.github.Change("hw-"+student, (*githubtest.Repo).Accept)
	return cloneOf(w.t, w.github.CloneURL("hw-"+student, student))
}

func (c clone) git(args ...string) string {
	out, err := githubtest.Git(c.dir, args...)
	require.NoError(c.t, err)
	return out
}

// commit takes names and texts in turn.
func (c clone) commit(files ...string) string {
	for i := 0; i < len(files); i += 2 {
		write(c.t, filepath.Join(c.dir, files[i]), files[i+1])
	}
	c.git("add", "--all")
	c.git("commit", "--quiet", "--message", "Work")
	return c.git("rev-parse", "HEAD")
}

func (c clone) push(files ...string) string {
	commit := c.commit(files...)
	c.git("push", "--quiet", "--force", "origin", "HEAD")
	return commit
}

// solution is source that [world.grade] fails if it has the word "bug".
func solution(remark string) string { return "package counter // " + remark + "\n" }

func (w *world) collector() *intake.Collector {
	return &intake.Collector{Course: w.Course, Book: w.Book, Assignments: w.Course.Assignments}
}

func (w *world) collect(student string) {
	require.NoError(w.t, w.Collect(w.t.Context(), w.collector(), student))
}

func (w *world) adasWarmup() scoring.Assignment {
	return w.class.Term("ada").Assignments[0]
}

// settle gives everybody a repository without going through GitHub's API or git.
func (w *world) settle() {
	for _, s := range w.Students {
		require.NoError(w.t, w.setHome(w.t.Context(), s.ID, home{w.github.AddRepo("hw-" + s.ID), "hw-" + s.ID}))
	}
}

// hand likewise records a push, and gives its commit.
func (w *world) hand(student, id, remark string) string {
	repo, now := w.github.Repo("hw-"+student).ID, w.github.Clock.Now()
	commit := fmt.Sprintf("%s%028x", fact(student, id, remark), 0)
	w.class.Write(func(tx *gradebook.Tx) error {
		require.NoError(w.t, insertPush(w.t.Context(), tx, repo, githubapi.Push{After: commit, At: now}))
		_, err := tx.Submit(w.t.Context(), student, id, coursetest.Source(remark),
			gradebook.Delivery{Commit: commit, At: now, Clock: gradebook.Pushed})
		return err
	})
	return commit
}

// grade stands in for the workers, and does what the standing asks for, in its order.
func (w *world) grade(student string) {
	for i := range w.Course.Assignments {
		for work := w.class.Term(student).Assignments[i].Work[0]; len(work.Tasks) > 0; work = w.class.Term(student).Assignments[i].Work[0] {
			source, err := w.Book.Source(w.t.Context(), work.Tasks[0].Source)
			require.NoError(w.t, err)
			checks := verdicts(*work.Exercise, work.Tasks[0].Stage, fmt.Sprintf("%s", source.Files))
			w.class.Write(func(tx *gradebook.Tx) error { return tx.File(w.t.Context(), work.Tasks[0], checks) })
		}
	}
}

func verdicts(e exercise.Exercise, stage gradebook.Stage, source string) []report.Check {
	if !strings.Contains(source, "bug") {
		return coursetest.Checks(e, stage, "")
	}
	checks := coursetest.Checks(e, stage, exercise.Schedules)
	finding := checks[slices.Index(e.Checks(), exercise.Schedules)].Finding
	finding.Title, finding.Message, finding.Replay, finding.Site = "lost update", hostile, "TOKEN", report.Site{File: e.ID + "/a.go", Line: 7}
	if strings.Contains(source, "long") {
		finding.Message = strings.Repeat(hostile, 5000)
	}
	return checks
}

// post gives the commits that it has posted on.
func (w *world) post() (commits []string) {
	var ids []string
	for _, s := range w.Students {
		ids = append(ids, s.ID)
	}
	_, err := w.PostAll(w.t.Context(), ids, func(_ string, sent *Post, err error) {
		require.NoError(w.t, err)
		commits = append(commits, sent.Commit)
	})
	require.NoError(w.t, err)
	return commits
}

// said lists the statuses of a commit, oldest first.
func (w *world) said(student, commit string) (statuses []string) {
	for _, s := range w.github.Repo("hw-" + student).Statuses {
		if s.Commit == commit {
			statuses = append(statuses, s.State+": "+s.Description)
		}
	}
	return statuses
}

func (w *world) writes() int {
	_, writes := w.github.Requests()
	return writes
}
