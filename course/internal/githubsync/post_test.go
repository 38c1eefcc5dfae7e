package githubsync

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
	"lockstep/course/internal/gradebook"
)

func eachWay(t *testing.T, test func(w *world), students ...string) {
	for _, way := range []string{"token", "app"} {
		t.Run(way, func(t *testing.T) {
			w := newWorld(t, students...)
			if w.settle(); way == "app" {
				w.asApp()
			}
			test(w)
		})
	}
}

// results gives the text of a student's comments or check runs, and makes sure that none is half posted.
func (w *world) results(student string) (texts []string) {
	repo := w.github.Repo("hw-" + student)
	for _, run := range repo.Runs {
		texts = append(texts, run.Output.Summary+run.Output.Text)
	}
	for _, comment := range repo.Comments {
		texts = append(texts, comment.Body)
	}
	assert.Len(w.t, repo.Issues, len(repo.Comments))
	assert.Len(w.t, repo.Statuses, len(repo.Comments))
	return texts
}

func (w *world) override(student, target string, score *float64) {
	w.class.Write(func(tx *gradebook.Tx) error {
		return tx.Override(w.t.Context(), gradebook.Override{Student: student, Target: target, Score: score, Decision: gradebook.Decision{Why: "private"}})
	})
}

func TestATokenPostsStatusesAndOneComment(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	w.at(day + time.Second)
	first := w.hand("ada", counter, "bug")
	assert.Empty(t, w.post(), "it is not graded yet")
	w.grade("ada")
	assert.Equal(t, []string{first}, w.post())
	assert.Equal(t, []string{"failure: warmup: 1.8/10. This push: 1.8/10, 2 days late (10% off). Slip days left: 0."}, w.said("ada", first))

	w.at(10 * day)
	second := w.hand("ada", peterson, "right")
	w.grade("ada")
	assert.Equal(t, []string{second}, w.post(), "the first has only been overtaken")
	comment := w.github.Repo("hw-ada").Comments[0].Body
	for _, want := range []string{"`mutex/peterson`: 10/10, on time", "**1.8/10**", "Slip days left: 0 of 1", "lost update", "go tool lockstep replay TOKEN"} {
		assert.Contains(t, comment, want)
	}
	assert.NotContains(t, comment, fmt.Sprint(w.Book.Seed()))

	reads, writes := w.github.Requests()
	assert.Empty(t, w.post())
	readsNow, writesNow := w.github.Requests()
	assert.Equal(t, reads+writes, readsNow+writesNow)

	w.override("ada", "warmup", new(7.0))
	assert.Equal(t, []string{second, first}, w.post())
	assert.Contains(t, w.said("ada", first)[1], "warmup: 7/10")
	assert.Contains(t, w.said("ada", second)[1], "Slip days left: 1", "the override has freed it")
	comments := w.github.Repo("hw-ada").Comments
	require.Len(t, comments, 1)
	assert.Contains(t, comments[0].Body, "**7/10** | set by the staff")
	assert.NotContains(t, comments[0].Body, "private")
}

func TestAnAppPostsACheckRun(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	w.asApp()
	commit := w.hand("ada", counter, "bug")
	w.grade("ada")
	w.post()
	runs := w.github.Repo("hw-ada").Runs
	require.Len(t, runs, 1)
	assert.Equal(t, commit, runs[0].Commit)
	assert.Equal(t, new("failure"), runs[0].Conclusion)
	assert.Equal(t, "warmup: 2/10. This push: 2/10, on time. Slip days left: 1.", runs[0].Output.Title)
	assert.Equal(t, []githubtest.Annotation{{Path: counter + "/a.go", Line: 7, Title: counter + ": lost update", Message: hostile}}, runs[0].Output.Annotations)
}

// outsideCode gives what Markdown would not show as a code block, and whether one is left open.
func outsideCode(markdown string) (prose string, open bool) {
	fence := ""
	for line := range strings.Lines(markdown) {
		trimmed := strings.TrimSpace(line)
		switch ticks := trimmed[:len(trimmed)-len(strings.TrimLeft(trimmed, "`"))]; {
		case fence == "" && len(ticks) >= 3:
			fence = ticks
		case fence == "":
			prose += line
		case ticks == trimmed && len(ticks) >= len(fence):
			fence = ""
		}
	}
	return prose, fence != ""
}

func TestStudentTextStaysInItsBlock(t *testing.T) {
	eachWay(t, func(w *world) {
		w.hand("ada", counter, "long bug")
		w.hand("ada", peterson, "bug")
		w.grade("ada")
		posts, err := w.Owed(w.t.Context(), "ada")
		require.NoError(w.t, err)
		w.post()
		repo := w.github.Repo("hw-ada")
		var text string
		if w.Hub.IsApp() {
			text = repo.Runs[0].Output.Summary + repo.Runs[0].Output.Text
		} else {
			text = repo.Comments[0].Body
		}
		assert.Contains(w.t, text, strings.TrimSpace(posts[0].Comment()), "a dry run shows what is posted")
		assert.Contains(w.t, text, "cut to fit")
		assert.True(w.t, utf8.ValidString(text) && !strings.Contains(text, "\uFFFD"))
		prose, open := outsideCode(text)
		assert.False(w.t, open)
		assert.Contains(w.t, text, "@everybody")
		assert.NotContains(w.t, prose, "@")
	}, "ada")
}

func TestACrashAfterAnyWriteDoublesNothing(t *testing.T) {
	students := []string{"s1", "s2", "s3"}
	eachWay(t, func(w *world) {
		for i, student := range students {
			w.hand(student, counter, "bug")
			w.grade(student)
			n := i + 1
			if w.Hub.IsApp() {
				n = 1
			}
			_, err := w.PostAll(w.crashAt(n), students, func(string, *Post, error) {})
			require.ErrorIs(w.t, err, context.Canceled)
			w.restart()
			assert.Len(w.t, w.post(), 1)
			assert.Len(w.t, w.results(student), 1)
		}
	}, students...)
}

func TestAScoreThatWasPostedInACrashIsPutRight(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	w.hand("ada", counter, "right")
	w.grade("ada")
	w.post()
	w.override("ada", counter, new(3.0))
	_, err := w.PostAll(w.crashAt(1), []string{"ada"}, nil)
	require.ErrorIs(t, err, context.Canceled)
	require.Contains(t, w.results("ada")[0], "3/10")
	w.override("ada", counter, nil)
	w.post()
	assert.NotContains(t, w.results("ada")[0], "3/10")
}

func TestTwoPostersPostOnce(t *testing.T) {
	eachWay(t, func(w *world) {
		w.hand("ada", counter, "right")
		w.grade("ada")
		var posters sync.WaitGroup
		for range 4 {
			posters.Go(func() { w.post() })
		}
		posters.Wait()
		assert.Len(w.t, w.results("ada"), 1)
	}, "ada")
}

func TestOneRepositorysTroubleStopsNobodyElse(t *testing.T) {
	students := []string{"broken", "gone", "public", "ada"}
	w := newWorld(t, students...)
	w.settle()
	for _, s := range students {
		w.hand(s, counter, "right")
	}
	w.grade("ada")
	w.github.DeleteRepo("hw-gone")
	w.github.Change("hw-public", func(r *githubtest.Repo) { r.Private = false })
	w.github.Set(func(s *githubtest.Settings) {
		s.Fault = func(r *http.Request) githubtest.Fault {
			if strings.Contains(r.URL.Path, "hw-broken") {
				return githubtest.Fail
			}
			return githubtest.None
		}
	})
	var failed []string
	_, err := w.PostAll(t.Context(), students, func(student string, _ *Post, err error) {
		if err != nil {
			failed = append(failed, student)
		}
	})
	require.NoError(t, err)
	assert.Equal(t, students[:3], failed)
	assert.Empty(t, w.results("public"))
	assert.Len(t, w.results("ada"), 1)
}

func TestAProvisionalScoreIsPostedAndThenTheFinalOne(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	commit := w.hand("ada", "queues/lockfree", "right")
	w.class.Grade("queues/lockfree", "right", "")
	w.post()
	w.grade("ada")
	w.post()
	assert.Equal(t, []string{
		"success: queues: 10/10 (provisional). This push: 10/10, on time. Slip days left: 1.",
		"success: queues: 10/10. This push: 10/10, on time. Slip days left: 1.",
	}, w.said("ada", commit))
}

func TestACommitThatIsGoneIsReportedOnce(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	commit := w.hand("ada", counter, "right")
	w.github.Change("hw-ada", func(r *githubtest.Repo) { r.Lost = commit })
	w.grade("ada")
	_, err := w.postNext(t.Context(), "ada", false, func(*notice) bool { return true })
	require.ErrorContains(t, err, "No commit found")
	assert.Contains(t, w.github.Repo("hw-ada").Comments[0].Body, "10/10")
	assert.Empty(t, w.post())
}

func TestAFaultOfOursIsNoZero(t *testing.T) {
	w := newWorld(t, "ada")
	w.settle()
	commit := w.hand("ada", counter, "right")
	task := w.adasWarmup().Work[0].Tasks[0]
	w.class.Write(func(tx *gradebook.Tx) error { return tx.Fault(t.Context(), task, "/srv is full") })
	w.post()
	require.Len(t, w.said("ada", commit), 1)
	assert.NotContains(t, w.said("ada", commit)[0], "0/10")
	assert.NotRegexp(t, `/srv|\b0/10`, w.results("ada")[0])
	w.grade("ada")
	w.post()
	assert.Contains(t, w.said("ada", commit)[1], "success: warmup: 10/10")
}

// The server fails the test if a limit is ignored, or the pace is broken.
func TestAClassIsPostedThroughFaults(t *testing.T) {
	var students []string
	for i := range 300 {
		students = append(students, fmt.Sprint("s", i))
	}
	eachWay(t, func(w *world) {
		newest := map[string]string{}
		for _, s := range students {
			w.hand(s, counter, "an older bug")
			newest[s] = w.hand(s, counter, "bug")
			w.grade(s)
		}
		storm, calls := githubtest.Storm(7, 8), 0
		w.github.Set(func(s *githubtest.Settings) {
			s.Fault = func(r *http.Request) githubtest.Fault {
				switch calls++; calls % 200 {
				case 0:
					w.github.ExpireAppTokens()
				case 100, 101, 102: // between a look and a write, at times
					if parts := strings.Split(r.URL.Path, "/"); parts[1] == "repos" {
						w.github.Change(parts[3], func(r *githubtest.Repo) { r.Rename(r.Name + "x") })
					}
				}
				return storm(r)
			}
		})
		began, posted := w.github.Clock.Now(), w.post()
		require.GreaterOrEqual(w.t, len(posted), len(students))
		for i, s := range students {
			assert.Equal(w.t, newest[s], posted[i], "everybody's newest result comes first")
			repo, onCommit := w.github.Repo("hw-"+s), map[string]int{}
			for _, status := range repo.Statuses {
				onCommit[status.Commit]++
			}
			for _, run := range repo.Runs {
				onCommit[run.Commit] += len(run.Output.Annotations)
			}
			assert.Equal(w.t, 1, onCommit[newest[s]], s)
			assert.Equal(w.t, len(onCommit), len(repo.Statuses)+len(repo.Runs), s)
			if !w.Hub.IsApp() {
				assert.Equal(w.t, []int{1, 1}, []int{len(repo.Issues), len(repo.Comments)}, s)
			}
		}
		w.t.Logf("%d calls over %v, validated: %v", calls, w.github.Clock.Now().Sub(began).Round(time.Hour), w.github.Validates())
	}, students...)
}

func TestOlderResultsWaitForSpareWrites(t *testing.T) {
	w := newWorld(t, "ada", "bob")
	w.settle()
	w.Course.GitHub.WritesPerHour = 12
	w.restart()
	var older, newest []string
	for _, s := range w.Students {
		older, newest = append(older, w.hand(s.ID, counter, "an older bug")), append(newest, w.hand(s.ID, counter, "bug"))
		w.grade(s.ID)
	}
	assert.Equal(t, newest, w.post())
	w.at(-9 * day)
	assert.Equal(t, older, w.post())
}
