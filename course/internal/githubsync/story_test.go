//go:build slow && unix

package githubsync

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

var wrongCounter = strings.Replace(rightCounter, "c.value.CompareAndSwap(seen, seen+1) {", "true {\n\t\t\tc.value.Store(seen + 1)", 1)

// recordGit puts a git before the real one that notes its command lines, and gives the file of notes.
func (p *program) recordGit() string {
	git, err := exec.LookPath("git")
	require.NoError(p.t, err)
	dir := p.t.TempDir()
	notes := filepath.Join(dir, "notes")
	require.NoError(p.t, os.WriteFile(filepath.Join(dir, "git"), fmt.Appendf(nil, "#!/bin/sh\necho \"$@\" >>%q\nexec %q \"$@\"\n", notes, git), 0o777))
	p.env = append(p.env, "PATH="+dir+":"+os.Getenv("PATH"))
	return notes
}

// TestCommandsOnGitHub goes through the commands as an instructor does, and really grades.
func TestCommandsOnGitHub(t *testing.T) {
	github := githubtest.New(t)
	github.AddUsers("ada")
	due := time.Now().UTC().Add(-2 * time.Hour).Truncate(time.Minute)
	course := fmt.Sprintf(`name = "Test"
timezone = "UTC"
effort = 0.02
skip = ["stress"]
[github]
org = "mpp"
api = %q
[[assignment]]
id = "warmup"
due = %q
late = { percent_per_day = 10, max_days = 3 }
[[assignment]]
id = "mutex"
`, github.URL, due.Format("2006-01-02 15:04"))
	p := newProgram(t, course+`release = "2999-01-01 09:00"`, githubtest.Token)
	gitNotes := p.recordGit()
	var printed string
	run := func(code int, args ...string) string {
		t.Helper()
		out := p.run(code, args...)
		printed += out
		return out
	}
	write(t, filepath.Join(p.dir, "roster.csv"), "id,name,github\n1,Ada Lovelace,ada\n2,Bob,typo\n")
	assert.Regexp(t, `ok +permissions`, run(0, "doctor"))
	assert.Contains(t, run(2, "publish", "--dry-run"), "Nothing was done")
	assert.Zero(t, github.Repo("coursework-1").ID)
	assert.Contains(t, run(2, "publish"), `GitHub has no user "typo"`)
	write(t, filepath.Join(p.dir, "roster.csv"), "id,name,github\n1,Ada Lovelace,ada\n")

	github.Change("coursework-1", (*githubtest.Repo).Accept)
	ada := cloneOf(t, github.CloneURL("coursework-1", "ada"))
	assert.NoDirExists(t, filepath.Join(ada.dir, "mutex"))
	github.Clock.Set(due)
	wrong := ada.push(counterFile, wrongCounter)
	github.Clock.Set(time.Now())

	write(t, filepath.Join(p.dir, "course.toml"), course)
	assert.Contains(t, run(2, "publish"), "[y/N]")
	agreed := p.command("publish")
	agreed.Stdin = strings.NewReader("y\n")
	require.NoError(t, agreed.Run())
	ada.git("pull", "--quiet")
	assert.DirExists(t, filepath.Join(ada.dir, "mutex"))
	assert.Contains(t, run(0, "publish"), "of 0 of 1")

	run(0, "grade")
	assert.Contains(t, run(0, "post", "--dry-run"), "Next(0) → 0")
	assert.Empty(t, github.Repo("coursework-1").Statuses)
	assert.Contains(t, run(0, "grade", "--post"), wrong[:7]+"  failure  warmup: 2/10. This push: 2/10, on time.")
	assert.Contains(t, run(0, "post"), "Posted 0 results")

	write(t, filepath.Join(p.dir, "app.pem"), string(githubtest.AppKey()))
	write(t, filepath.Join(p.dir, "course.toml"), strings.Replace(course, "[github]", fmt.Sprint("[github]\napp_key = \"app.pem\"\napp_id = ", githubtest.AppID), 1))
	_, kill := p.serve("--poll", "--poll-interval", "1s")
	right := ada.push(counterFile, rightCounter)
	eventually(t, "a check run", func() bool {
		runs := github.Repo("coursework-1").Runs
		return len(runs) > 0 && runs[len(runs)-1].Status == "completed"
	})
	printed += kill()
	assert.Equal(t, "warmup: 9/10. This push: 9/10, 1 day late (10% off).", github.Repo("coursework-1").Runs[0].Output.Title)
	assert.Contains(t, run(0, "grade", "--post", "--student", "ada", "--commit", right[:8], "--at", due.Format("2006-01-02 15:04")),
		"warmup: 10/10. This push: 10/10, on time.")

	p.env = append(p.env, "LOCKSTEP_WEBHOOK_SECRET=")
	assert.Contains(t, run(2, "serve", "--listen", "127.0.0.1:0"), "secret is empty")

	stored, err := filepath.Glob(filepath.Join(p.dir, "gradebook*"))
	require.NoError(t, err)
	require.NotEmpty(t, stored)
	assert.NotRegexp(t, anyToken, printed)
	for _, name := range append(stored, gitNotes) {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		assert.Empty(t, anyToken.Find(text), name)
	}
}

var anyToken = regexp.MustCompile(`gh[ps]_\w{16}|Basic \w{16}`)
