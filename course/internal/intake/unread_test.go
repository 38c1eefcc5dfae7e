package intake

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
)

const (
	zoe, li, kim = "0042", "0043", "0044"
	due          = "2020-01-01 23:59"
	consensus    = "[[assignment]]\nid = 'consensus'\nexercises = ['rmw', 'queue']\ndue = '2020-01-01'\n"
)

var students = []roster.Student{{ID: zoe, Name: "Zoë O'Brien", GitHub: "zoe-ob"}, {ID: li, Name: "Li Wei", GitHub: "rmw"}, {ID: kim, Name: "Kim Lee"}}

func starter(t *testing.T, file string) string {
	text, err := lockstep.Source.ReadFile("assignments/" + file)
	require.NoError(t, err)
	return string(text)
}

func begun(t *testing.T, file string) string {
	return strings.ReplaceAll(starter(t, file), "TODO", "done")
}

// download takes entries at a time, or with "", at none.
func (f fixture) download(t *testing.T, entries files, at string, named bool, teams ...string) *Downloads {
	if f.At = (time.Time{}); at != "" {
		f.At = f.Time(at)
	}
	d, err := ListDownloads(entries.write(t, t.TempDir()), students, []roster.Student{{ID: "7", Name: "Gone Away"}}, teams...)
	require.NoError(t, err)
	require.NoError(t, f.Open(t.Context(), d, named))
	for _, s := range students {
		require.NoError(t, f.FromDownloads(t.Context(), s.ID, d))
	}
	return d
}

func (f fixture) total(student string) *scoring.Assignment { return &f.Term(student).Assignments[0] }

func (f fixture) assertZero(t *testing.T, student string) {
	t.Helper()
	assert.Empty(t, f.total(student).Doubts)
	assert.Equal(t, new(0.0), f.total(student).Score)
}

func (f fixture) assertHeld(t *testing.T, student, why string) {
	t.Helper()
	assert.Contains(t, strings.Join(f.total(student).Doubts, "\n"), why)
	assert.Nil(t, f.total(student).Score)
}

func TestAnEntryIsReadHoweverItIsNamedAndPacked(t *testing.T) {
	code := begun(t, counter)
	work := files{counter: code}
	for name, entries := range map[string]files{
		"a folder named by id":    {"0042/" + counter: code},
		"a zip named by login":    {"Zoe-OB.ZIP": files{`repo-main\warmup\counter\counter.go`: code}.zip(t)},
		"a lone file":             {"0042.go": code},
		"a lone file in a folder": {"0042/counter.go": code},
		"a flat zip":              {"0042.zip": files{"counter.go": code}.zip(t)},
		"a zip in a zip":          {"0042.zip": files{"w.zip": work.zip(t)}.zip(t)},
		"Canvas":                  {"obrienzoe_77_901_my_work-1.zip": work.zip(t), "obrienzoe_77_902_notes.pdf": ""},
		"Canvas, a lone file":     {"obrienzo_77_901_counter-1.go": code, "obrienzo_77_902_counter_test.go": "package counter"},
		"Moodle":                  {"Zoë O'Brien_5_assignsubmission_file_/w.zip": work.zip(t), "Zoë O'Brien_5_assignsubmission_onlinetext_/onlinetext.html": "hi"},
		"Moodle without folders":  {"O'Brien Zoe\u0308_5_assignsubmission_file_counter.go": code},
		"the same twice":          {"0042/" + counter: code, "zoe-ob.zip": work.zip(t)},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, overdue)
			entries["index.html"], entries[".DS_Store"], entries["Gone Away/"+counter] = "", "", code
			f.download(t, entries, due, true)
			assert.Len(t, f.total(zoe).Work[0].Submissions, 1)
			assert.Empty(t, f.total(zoe).Unread)
			f.assertZero(t, kim)
			assert.Equal(t, "nothing was handed in", f.total(kim).Fetch.Note)
		})
	}
}

func TestNoLaterFetchTurnsUnreadWorkIntoAZero(t *testing.T) {
	code := begun(t, counter)
	work := files{counter: code}
	for why, entries := range map[string]files{
		"0042.go.txt: its name does not end in .go": {"0042.go.txt": code},
		"77_text.html: it is online text":           {"obrienzoe_77_text.html": "<p>" + code},
		"onlinetext.html: it is online text":        {"Zoë O'Brien_5_assignsubmission_onlinetext_/onlinetext.html": "<p>a link"},
		"0042.zip: it is not a whole zip":           {"0042.zip": work.zip(t)[:50]},
		"leaves its folder":                         {"0042.zip": files{counter: code, "../../x.txt": ""}.zip(t)},
		"neither a folder nor a zip":                {"0042.tar.gz": ""},
		"0042.pdf: no solution was found":           {"0042.pdf": "%PDF"},
		"beside the untouched starter":              {"0042/" + counter: starter(t, counter), "0042/mine.go": code},
		"more than once":                            {"0042/" + counter: code + "var x int", "zoe-ob.zip": work.zip(t)},
	} {
		t.Run(why, func(t *testing.T) {
			f := newFixture(t, overdue)
			f.download(t, entries, due, true)
			f.download(t, entries, due, true)
			f.download(t, files{"0043/" + counter: code}, "2020-01-03", true)
			f.assertHeld(t, zoe, why)
			assert.Equal(t, scoring.Error, f.total(zoe).Status)
			f.assertZero(t, kim)
		})
	}
}

func TestOnlyTheMissingExerciseIsHeldAndNotByAReport(t *testing.T) {
	rmw, queue := begun(t, "consensus/rmw/protocol.go"), begun(t, "consensus/queue/protocol.go")
	f := newFixture(t, consensus)
	f.download(t, files{
		"0042/rmw.go": rmw, "0042/report.pdf": "", "0042/rmw_test.go": "package rmw", "0042/README.md": "", "0042/queue.go": starter(t, "consensus/queue/protocol.go"),
		"0044/rmw.go": rmw, "0044/queue.go.txt": queue,
		"rmw/queue.go": queue, // Li's login is an exercise's name too
	}, due, true)
	assert.Empty(t, f.total(zoe).Unread)
	assert.Equal(t, new(0.0), f.total(zoe).Exercise("consensus/queue").Score)
	assert.Len(t, f.total(li).Exercise("consensus/queue").Submissions, 1)
	require.Len(t, f.total(kim).Unread, 1)
	assert.Equal(t, []string{"consensus/queue"}, f.total(kim).Unread[0].Holds)
}

func TestAnEntryOfNobodysHoldsWhoeverLacksTheWork(t *testing.T) {
	code := begun(t, counter)
	f := newFixture(t, overdue)
	d := f.download(t, files{"0043/" + counter: code, "42.zip": files{counter: code}.zip(t)}, due, true)
	assert.Equal(t, []string{"42.zip"}, d.Unclaimed)
	f.download(t, files{"0043/" + counter: code}, "2020-01-03", true)
	f.assertHeld(t, zoe, "42.zip/warmup/counter: its name fits nobody, but comes close")
	f.assertHeld(t, kim, "an entry whose name fits nobody")
	assert.NotContains(t, f.total(kim).Doubts[0], "42.zip", "a student may see this")
	assert.Empty(t, f.total(li).Unread, "it is no copy of Li's, though the source is the same")
}

func TestCodeIsNobodysWorkWhateverItsFileIsCalled(t *testing.T) {
	f := newFixture(t, overdue)
	d := f.download(t, files{"0043.go": begun(t, counter), "untitled.txt": begun(t, counter), "grades.csv": "id,name"}, due, true)
	assert.Equal(t, []string{"untitled.txt"}, d.Unclaimed)
	f.assertHeld(t, kim, "an entry whose name fits nobody")
}

func TestADownloadIsAFetchOfWhatHalfOfItHolds(t *testing.T) {
	code, rmw := begun(t, counter), begun(t, "consensus/rmw/protocol.go")
	entries := files{"0042/" + counter: code, "0042/rmw.go": rmw, "0042.pdf": "", "0043.go": code, "0044.zip": "damaged"}
	f := newFixture(t, overdue+consensus)
	d := f.download(t, entries, due, false)
	assert.True(t, d.Fetches("warmup"))
	assert.Equal(t, []string{"the work has not been fetched"}, f.Term(li).Assignment("consensus").Doubts)
	assert.Len(t, f.Term(zoe).Assignment("consensus").Work[0].Submissions, 1, "what is there is taken all the same")

	f.download(t, entries, due, true)
	assert.Empty(t, f.Term(li).Assignment("consensus").Doubts)

	f = newFixture(t, overdue+consensus)
	f.download(t, files{"0043.go": code, "0044.zip": "damaged"}, due, false)
	f.assertZero(t, zoe)
	f.assertHeld(t, kim, "not a whole zip")
	assert.Empty(t, f.Term(kim).Assignment("consensus").Unread, "nothing says that the download is about it")
}

func TestALateFolderClearsNeitherUntimedWorkNorAFailedFetch(t *testing.T) {
	code := begun(t, counter)
	f := newFixture(t, overdue)
	require.NoError(t, f.Failed(t.Context(), kim, os.ErrNotExist))
	f.download(t, files{"0042.go": code}, "", true)
	f.download(t, files{"0043.go": code}, "2020-01-03", true)
	f.assertHeld(t, zoe, "waits for --at")
	f.assertHeld(t, kim, os.ErrNotExist.Error())

	f.download(t, files{"0042.go": code}, due, true)
	assert.Empty(t, f.total(zoe).Holding())
}

func TestCanvasLateEntriesWaitForATimeOfTheirOwn(t *testing.T) {
	code := begun(t, counter)
	entries := files{"obrienzoe_LATE_77_901_counter.go": code, "weili_78_902_counter.go": code, "leekim_LATE_79_903_counter.go": code}
	f := newFixture(t, "grace_minutes = 10\n"+overdue)
	f.Write(func(tx *gradebook.Tx) error {
		return tx.Extend(t.Context(), gradebook.Extension{Student: kim, Assignment: "warmup", Days: 2})
	})
	for _, at := range []string{due, "2020-01-02 00:05"} {
		f.download(t, entries, at, true)
		f.assertHeld(t, zoe, MarkedLate)
		f.assertHeld(t, kim, MarkedLate)
	}
	f.download(t, entries, "2020-01-03 10:00", true)
	f.download(t, entries, due, true)
	for student, days := range map[string]int{zoe: 2, li: 0, kim: 0} {
		require.Len(t, f.total(student).Work[0].Submissions, 1)
		assert.Equal(t, days, f.total(student).Work[0].Submissions[0].DaysLate, student)
		assert.Empty(t, f.total(student).Holding())
	}
}

func TestUnreadWorkHoldsATotalOnlyWhileItCouldChangeIt(t *testing.T) {
	for name, tc := range map[string]struct {
		counts, unreadAt, readAt string
		fails, held              bool
	}{
		"full marks on time":          {unreadAt: due, readAt: due},
		"less than full marks":        {unreadAt: due, readAt: due, fails: true, held: true},
		"full marks, but later":       {unreadAt: due, readAt: "2020-01-03", held: true},
		"full marks, and no later":    {unreadAt: "2020-01-03", readAt: "2020-01-03"},
		"too late in any case":        {unreadAt: "2020-02-01", readAt: due, fails: true},
		"of unknown time":             {readAt: "2020-01-03", held: true},
		"the last counts, and is it":  {counts: "last", unreadAt: "2020-01-03", readAt: due, held: true},
		"the last counts, and is not": {counts: "last", unreadAt: due, readAt: "2020-01-03", fails: true},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, fmt.Sprintf("counts = %q\n", cmp.Or(tc.counts, "best"))+strings.Replace(overdue, "0.01", "10", 1))
			f.download(t, files{"0042.zip": "damaged"}, tc.unreadAt, true)
			f.Submit(zoe, "warmup/counter", "x", tc.readAt)
			if tc.fails {
				f.Grade("warmup/counter", "x", "schedules")
			} else {
				f.Grade("warmup/counter", "x", "")
			}
			assert.Equal(t, tc.held, !f.total(zoe).Final(), f.total(zoe).Doubts)

			f.Write(func(tx *gradebook.Tx) error {
				return tx.Override(t.Context(), gradebook.Override{Student: zoe, Target: "warmup/counter", Score: new(5.0), OutOf: 10})
			})
			assert.True(t, f.total(zoe).Final())
		})
	}
}

func TestWorkOnlyOnAnotherBranchIsUnread(t *testing.T) {
	for name, fetch := range map[string]func(fixture, repo, string) error{
		"from the roster": func(f fixture, r repo, _ string) error { return f.FromRemote(t.Context(), zoe, r.remote()) },
		"from pushes": func(f fixture, r repo, head string) error {
			return f.FromPushes(t.Context(), zoe, r.remote(), []Push{{head, f.Time(due)}}, time.Now())
		},
	} {
		t.Run(name, func(t *testing.T) {
			f, r := newFixture(t, overdue), newRepo(t)
			head := r.commit(files{counter: starter(t, counter), "README.md": "# Course", ".lockstep/demo/counter.go": begun(t, counter)})
			r.git("branch", "idle")
			r.git("switch", "--quiet", "--create", "mine")
			r.commit(files{counter: attempt(1)})
			r.git("switch", "--quiet", "trunk")
			require.NoError(t, fetch(f, r, head))
			r.git("branch", "--delete", "--force", "mine")
			require.NoError(t, fetch(f, r, head))
			f.assertHeld(t, zoe, "only on the branch mine")
			assert.Len(t, f.total(zoe).Unread, 1)

			f.Submit(zoe, "warmup/counter", "merged", due)
			assert.Empty(t, f.total(zoe).Holding(), "a draft is no rival to what was merged")
		})
	}
}

func TestARepositoryWithinTheRepositoryIsUnread(t *testing.T) {
	f, r := newFixture(t, open), newRepo(t)
	r.git("update-index", "--add", "--cacheinfo", "160000,"+strings.Repeat("1", 40)+",warmup")
	r.git("commit", "--quiet", "--message=work")
	require.NoError(t, f.FromRemote(t.Context(), zoe, r.remote()))
	f.assertHeld(t, zoe, "a repository of its own")
}
