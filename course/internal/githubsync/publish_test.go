package githubsync

import (
	"context"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
	"lockstep/grader"
)

// inAdas runs git in ada's repository on the server.
func (w *world) inAdas(args ...string) string {
	return clone{w.t, w.github.Dir("hw-ada")}.git(args...)
}

func (w *world) access(student string) []string {
	collaborators, invited := w.github.Repo("hw-" + student).Access()
	for _, login := range invited {
		collaborators = append(collaborators, login+"?")
	}
	return collaborators
}

func TestPublishDoesOnlyWhatIsLeft(t *testing.T) {
	w := newWorld(t, "ada")
	w.github.AddUsers("ta")
	w.Course.GitHub.Staff = []string{"ta", githubtest.Instructor}
	w.github.Set(func(s *githubtest.Settings) { s.NotReady, s.DefaultBranch = 3, "trunk" })

	plan := w.publisher()
	plan.DryRun = true
	assert.Equal(t, []string{"create the repository", "hand out the files", "add ada", "add ta"}, w.publishWith(plan)["ada"].Done)
	assert.Zero(t, w.writes())

	assert.Equal(t, []string{"create the repository", "hand out the files", "invite ada", "invite ta"}, w.publish()["ada"].Done)
	assert.True(t, w.github.Repo("hw-ada").Private)
	assert.Equal(t, "one", w.inAdas("show", "trunk:README.md"))

	w.enrol("bob")
	before, again := w.writes(), w.publish()
	assert.Equal(t, Outcome{Repo: "hw-ada", Notes: []string{"ada has not accepted the invitation", "ta has not accepted the invitation"}}, again["ada"])
	assert.Equal(t, []string{"bob?", "ta?"}, w.access("bob"))
	assert.Equal(t, 3, w.writes()-before)
	assert.Equal(t, "1", w.inAdas("rev-list", "--count", "trunk"))
}

func TestPublishKeepsWhatAStudentChanged(t *testing.T) {
	w := newWorld(t, "ada")
	w.files["warmup/deleted.go"], w.files[handout.Workflow] = []byte("one\n"), []byte("one\n")
	w.publish()
	ada := w.clone("ada")
	require.NoError(t, os.Remove(filepath.Join(ada.dir, "warmup/deleted.go")))
	ada.push("README.md", "mine\n", ".lockstep/checker.go", "mine\n", ".lockstep/extra.go", "mine\n", "lists", "mine\n", "notes/inside", "mine\n")

	for _, name := range []string{"README.md", "warmup/README.md", "warmup/deleted.go", "mutex/README.md", "lists/README.md", "notes"} {
		w.files[name] = []byte("two\n")
	}
	delete(w.files, handout.Workflow)
	w.asApp()
	assert.Equal(t, Outcome{
		Repo: "hw-ada", Done: []string{"update .github, .lockstep, mutex, warmup"},
		Notes: []string{"not updated, since the student has changed them: README.md, lists/README.md, notes, warmup/deleted.go"},
	}, w.publish()["ada"])
	assert.Equal(t, `main:.lockstep/checker.go:one
main:README.md:mine
main:lists:mine
main:mutex/README.md:two
main:notes/inside:mine
main:warmup/README.md:two`, w.inAdas("grep", "-E", "^(one|two|mine)$", "main"))
	assert.Empty(t, w.publish()["ada"].Done)
}

func TestPublishSurvivesAPushAtTheSameMoment(t *testing.T) {
	w := newWorld(t, "ada")
	w.files[counterFile] = []byte(solution("starter"))
	w.publish()
	ada := w.clone("ada")
	theirs := ada.commit(counterFile, solution("mine"))
	var once sync.Once
	w.github.Set(func(s *githubtest.Settings) {
		s.BeforePush = func(name string) { once.Do(func() { ada.git("push", w.github.Dir(name), "HEAD") }) }
	})
	w.files["README.md"] = []byte("two\n")
	assert.Equal(t, Outcome{Repo: "hw-ada", Done: []string{"update .lockstep, README.md"}}, w.publish()["ada"])
	assert.Equal(t, theirs, w.inAdas("rev-parse", "main^"))
	assert.Equal(t, "two", w.inAdas("show", "main:README.md"))
}

func TestPublishAsksNearADueDate(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.at(-23 * time.Hour)
	w.publish()
	assert.Zero(t, w.asked, "nobody has to pull the first commit")

	w.files["README.md"] = []byte("two\n")
	assert.Equal(t, []string{errNotNow.Error()}, w.publish()["bob"].Problems)
	assert.Equal(t, 1, w.asked)
	assert.Equal(t, "one", w.inAdas("show", "main:README.md"))

	w.class.Write(func(tx *gradebook.Tx) error {
		return tx.Extend(t.Context(), gradebook.Extension{Student: "bob", Assignment: "warmup", Days: 5})
	})
	w.at(5 * day)
	outcomes := w.publish()
	assert.NotEmpty(t, outcomes["ada"].Done)
	assert.NotEmpty(t, outcomes["bob"].Problems, "it is bob's own due date")
	w.agrees = true
	assert.NotEmpty(t, w.publish()["bob"].Done)
}

func TestAccessFollowsTheRoster(t *testing.T) {
	w := newWorld(t, "ada")
	w.files = nil
	w.github.AddUsers("adda", "adaa", "ta")
	as := func(login string) Outcome {
		w.Students[0].GitHub = login
		return w.publish()["ada"]
	}
	assert.Contains(t, as("nobody").Problems[0], `GitHub has no user "nobody"`)
	as("adaa")
	as("adda")
	assert.Equal(t, []string{"adda?"}, w.access("ada"), "the first stranger's invitation is gone")

	w.github.Change("hw-ada", (*githubtest.Repo).Accept)
	w.github.RenameUser("adda", "hiding")
	assert.Equal(t, []string{"remove adda", "invite ada"}, as("ada").Done)
	assert.Equal(t, []string{"ada?"}, w.access("ada"))

	w.github.Change("hw-ada", (*githubtest.Repo).Expire)
	assert.Equal(t, []string{"renew the invitation of ada"}, as("ada").Done)
	w.github.Change("hw-ada", (*githubtest.Repo).Accept)

	w.github.RenameUser("ada", "lovelace")
	w.github.AddUsers("ada") // a stranger takes the free name
	w.github.Change("hw-ada", func(r *githubtest.Repo) { r.Rename("renamed") })
	for _, login := range []string{"ada", "lovelace", ""} {
		assert.Empty(t, as(login).Done, login)
	}
	assert.Equal(t, []string{"lovelace"}, w.access("ada"))

	w.Course.GitHub.Staff = []string{"ta"}
	as("lovelace")
	w.Course.GitHub.Staff = nil
	assert.Equal(t, []string{"remove ta"}, as("lovelace").Done)
}

func TestPublishTakesOverNothingUnasked(t *testing.T) {
	w := newWorld(t, "ada")
	w.files = nil
	w.github.AddRepo("hw-ada")
	assert.Contains(t, w.publish()["ada"].Problems[0], "this gradebook did not make it")
	assert.Empty(t, w.access("ada"))
	w.adopt = true
	assert.Equal(t, []string{"adopt the repository", "invite ada"}, w.publish()["ada"].Done)

	w.github.Change("hw-ada", func(r *githubtest.Repo) { r.Private = false })
	assert.Contains(t, w.publish()["ada"].Problems[0], "is public")

	w.github.DeleteRepo("hw-ada")
	w.adopt = false
	assert.Contains(t, w.publish()["ada"].Problems[0], "restore it")
	w.adopt = true
	assert.Equal(t, []string{"create the repository", "invite ada"}, w.publish()["ada"].Done)
}

// crashAt ends the context once the nth write from now has taken effect, before its answer is heard.
func (w *world) crashAt(n int) context.Context {
	ctx, crash := context.WithCancel(w.t.Context())
	w.github.Set(func(s *githubtest.Settings) {
		s.Fault = func(r *http.Request) githubtest.Fault {
			if n == 0 { // the client is trying again
				n--
				crash()
				return githubtest.DropBefore
			}
			if r.Method != http.MethodGet && !strings.HasPrefix(r.URL.Path, "/app/") {
				if n--; n == 0 {
					return githubtest.DropAfter
				}
			}
			return githubtest.None
		}
	})
	return ctx
}

func TestPublishResumesAfterACrash(t *testing.T) {
	w := newWorld(t, "ada")
	w.files = nil
	w.github.AddUsers("typo")
	for range 2 { // after making the repository, and after inviting
		_, err := w.publisher().Publish(w.crashAt(1), roster.Student{ID: "ada", GitHub: "typo"})
		require.ErrorIs(t, err, context.Canceled)
	}
	assert.Equal(t, []string{"typo?"}, w.access("ada"))
	assert.Empty(t, w.publish()["ada"].Problems)
	assert.Equal(t, []string{"ada?"}, w.access("ada"))
}

func TestPublishThroughFaults(t *testing.T) {
	w := newWorld(t, "ada", "bob", "cy", "di", "ed", "flo")
	w.files = nil
	w.github.Set(func(s *githubtest.Settings) { s.Fault, s.NotReady = githubtest.Storm(1, 4), 1 })
	for student, o := range w.publish() {
		assert.Empty(t, o.Problems)
		assert.Equal(t, []string{student + "?"}, w.access(student))
	}
}

func TestPublishWaitsForHoursToMakeMoreRepositories(t *testing.T) {
	for name, fault := range map[string]githubtest.Fault{"422": githubtest.Spammed, "403": githubtest.TooManyRepos, "no word of why": githubtest.SilentLimit} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, "ada", "bob", "cy")
			w.files = nil
			w.asApp() // whose token and signature run out meanwhile
			var next time.Time
			w.github.Set(func(s *githubtest.Settings) {
				s.Fault = func(r *http.Request) githubtest.Fault {
					if now := w.github.Clock.Now(); r.Method == http.MethodPost && strings.HasSuffix(r.URL.Path, "/repos") {
						if now.Before(next) {
							return fault
						}
						next = now.Add(5 * time.Hour)
					}
					return githubtest.None
				}
			})
			began := w.github.Clock.Now()
			for student, o := range w.publish() {
				assert.Empty(t, o.Problems)
				assert.Equal(t, []string{student + "?"}, w.access(student))
			}
			assert.WithinRange(t, w.github.Clock.Now(), began.Add(10*time.Hour), began.Add(11*time.Hour))
		})
	}
}

func TestRepositoryNamesAreSafeAndDistinct(t *testing.T) {
	w := newWorld(t, "007", "S1", "s1", "a b", "a/b", "a-b", "..", "李")
	names := map[string]bool{}
	for _, s := range w.Students {
		assert.Regexp(t, `^hw-[\w-]+$`, w.repoName(s.ID))
		names[strings.ToLower(w.repoName(s.ID))] = true
	}
	assert.Len(t, names, len(w.Students))
	assert.True(t, names["hw-007"])
}

func TestGitGetsTheTokenForOneHostOnly(t *testing.T) {
	w := newWorld(t)
	for url, want := range map[string]string{w.github.URL + "git/r": githubtest.Token, "http://127.0.0.1:1/git/r": ""} {
		remote, err := w.remote(t.Context(), githubapi.Repo{CloneURL: url})
		require.NoError(t, err)
		assert.Equal(t, want, remote.Password)
		assert.Equal(t, url, remote.URL)
	}
}

func TestDoctor(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.files = nil
	w.publish()
	complaints := func() (text string) {
		for _, d := range w.Diagnose(t.Context()) {
			if d.Health != grader.Sound {
				text += string(d.Health) + " " + d.Subject + ": " + d.Detail + "\n"
			}
		}
		return text
	}
	before := w.writes()
	assert.Empty(t, complaints())
	assert.Equal(t, before, w.writes())

	w.github.Set(func(s *githubtest.Settings) { s.Scopes = "" })
	assert.Contains(t, complaints(), "warn permissions")
	w.github.Set(func(s *githubtest.Settings) { s.Scopes, s.BasePermission = "repo", "read" })
	w.github.Change("hw-bob", func(r *githubtest.Repo) { r.Private = false })
	for _, want := range []string{
		"FAIL permissions: it lacks the scope workflow, the scope read:org", "admin:org", "FAIL privacy: hw-bob is public", "ada can read hw-bob",
	} {
		assert.Contains(t, complaints(), want)
	}
	w.github.Set(func(s *githubtest.Settings) { s.Scopes = "repo, admin:org" })
	assert.Contains(t, complaints(), "FAIL base access")
	w.Hub.Token = w.github.TokenOf("ada")
	assert.Contains(t, complaints(), "FAIL organisation: the token's owner may not make")
	w.Hub.Org = "typo"
	assert.Contains(t, complaints(), `GitHub has no organisation "typo"`)
	w.Hub.Token = "expired"
	assert.Contains(t, complaints(), "FAIL credentials")

	w.asApp()
	w.github.Set(func(s *githubtest.Settings) { s.Permissions["checks"] = "read" })
	assert.Contains(t, complaints(), "FAIL permissions: it lacks write access to Checks;")
}
