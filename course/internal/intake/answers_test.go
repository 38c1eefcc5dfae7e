package intake

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/triage"
	"lockstep/grader/work"
)

const proof = "[[assignment.manual]]\nname = 'proof'\npoints = 5\n"

func (f fixture) edit(course string) {
	f.Edit(course)
	f.Collector.Course, f.Assignments = f.Class.Course, f.Class.Course.Assignments
}

// answersOf gives the content of the answers that count, by name.
func (f fixture) answersOf(t *testing.T, student, assignment string) files {
	current := files{}
	for _, a := range f.Term(student).Assignment(assignment).Answers {
		if a.Current {
			content, err := f.Class.Book.Document(t.Context(), a.Document)
			require.NoError(t, err)
			current[a.Name] = string(content)
		}
	}
	return current
}

func TestAnAnswerIsKeptHoweverItIsSavedAndPacked(t *testing.T) {
	code, text, pdf := begun(t, counter), files{"ANSWERS.md": "é\n"}, "%PDF-1.7\r\n\xe2\x00"
	for name, tc := range map[string]struct{ entries, want files }{
		"beside the code":     {files{"0042/" + counter: code, "0042/warmup/ANSWERS.md": "é\n"}, text},
		"at the top of a zip": {files{"0042.zip": files{counter: code, "answers.MD": "\ufeffé\r\n"}.zip(t)}, text},
		"by Notepad":          {files{"0042/Answers.md.txt": "\xff\xfe\xe9\x00\r\x00\n\x00"}, text},
		"in a code page":      {files{"0042/ANSWERS.md": "\xe9\r\n"}, text},
		"a lone file":         {files{"0042.md": "é\n"}, text},
		"Canvas":              {files{"obrienzoe_77_901_ANSWERS-2.md": "é\n"}, text},
		"Moodle":              {files{"Zoë O'Brien_5_assignsubmission_file_/my proof.PDF": pdf}, files{"my proof.PDF": pdf}},
		"twice":               {files{"0042/ANSWERS.md": "é\n", "0042/warmup/ANSWERS.md": "é\n"}, text},
		"with code in it":     {files{"0042/ANSWERS.md": code}, files{"ANSWERS.md": code}},
		"two of one name":     {files{"0042/a/q.pdf": "1", "0042/b/q.pdf": "2"}, files{"q.pdf": "1", "entry/b/q (2).pdf": "2"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, overdue+proof)
			f.download(t, tc.entries, due, true)
			f.download(t, tc.entries, "", true)
			assert.Equal(t, tc.want, f.answersOf(t, zoe, "warmup"))
			assert.Len(t, f.total(zoe).Answers, len(tc.want))
			assert.Empty(t, f.total(zoe).Unread)
			assert.Empty(t, f.total(zoe).Fetch.Problem)
			assert.Equal(t, scoring.Unmarked, f.total(zoe).Items[0].Status)
			f.assertZero(t, kim)
		})
	}
}

func TestAnUntouchedTemplateIsNoAnswer(t *testing.T) {
	f := newFixture(t, overdue+proof)
	template := string(answers.Template(f.Assignments[0]))
	f.edit(overdue + proof + strings.Replace(proof, "proof", "style", 1))
	f.download(t, files{"0042/warmup/ANSWERS.md": strings.ReplaceAll(template, "\n", "\r\n"), "0044.md": " \n", "0043.md": template + "# So."}, due, true)
	f.assertZero(t, zoe)
	f.assertZero(t, kim)
	assert.Len(t, f.total(li).Answers, 1)
}

func TestAnAnswerThatIsTooLargeIsNotDropped(t *testing.T) {
	f := newFixture(t, overdue+proof)
	f.download(t, files{"0042/scan.pdf": strings.Repeat("x", work.MaxAnswerBytes+1)}, due, true)
	assert.Contains(t, f.total(zoe).Fetch.Note, `"0042/scan.pdf" is not kept: it has 20.0 MB, and the limit is 20 MB`)
	assert.Contains(t, f.answersOf(t, zoe, "warmup")["scan.pdf"], "was handed in, but is not kept here")
	f.assertHeld(t, zoe, "is not marked yet")
}

func TestAnAnswerIsNotLateForBeingSeenLate(t *testing.T) {
	f, r := newFixture(t, overdue+proof), newRepo(t)
	r.commit(files{"ANSWERS.md": "mine"})
	for student, fetch := range map[string]func(at string){
		zoe: func(at string) { f.download(t, files{"0042.md": "mine"}, at, true) },
		"ada": func(at string) {
			if f.At = (time.Time{}); at != "" {
				f.At = f.Time(at)
			}
			require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
		},
	} {
		fetch("")
		f.assertHeld(t, student, "say with --at")
		fetch(due)
		require.Len(t, f.total(student).Answers, 1)
		assert.Zero(t, f.total(student).Answers[0].DaysLate)
		assert.Equal(t, []string{`"proof" is not marked yet`}, f.total(student).Doubts)
	}
}

func TestAnswersAreTakenOnceItemsAreAdded(t *testing.T) {
	f, r := newFixture(t, overdue), newRepo(t)
	pushes := []Push{{r.commit(files{counter: attempt(1), "warmup/ANSWERS.md": "mine"}), f.Time(due)}}
	fetch := func(at string) {
		f.download(t, files{"0042/proof.pdf": "mine"}, due, true)
		if f.At = (time.Time{}); at != "" {
			f.At = f.Time(at)
		}
		require.NoError(t, f.FromRemote(t.Context(), "ada", r.remote()))
		require.NoError(t, f.FromPushes(t.Context(), "bob", r.remote(), pushes, time.Now()))
	}
	fetch(due)
	f.assertHeld(t, zoe, "no solution was found")
	f.edit(overdue + proof)
	f.assertHeld(t, "ada", "the written answers have not been fetched")
	f.assertZero(t, kim)
	fetch("")
	for _, student := range []string{zoe, "ada", "bob"} {
		require.Len(t, f.total(student).Answers, 1, student)
		assert.Zero(t, f.total(student).Answers[0].DaysLate)
		assert.Empty(t, f.total(student).Holding())
		assert.Empty(t, f.total(student).Fetch.Problem)
	}
}

func TestAnAnswerGoesToItsOwnAssignment(t *testing.T) {
	course := overdue + proof + "[[assignment]]\nid = 'lab2'\nexercises = ['consensus/rmw']\nrelease = '2020-02-01'\ndue = '2020-03-01'\n" + proof
	f, r := newFixture(t, course), newRepo(t)
	pushes := []Push{
		{r.commit(files{counter: attempt(1), "ANSWERS.md": "one", "queues/notes.pdf": "not set"}), f.Time(due)},
		{r.commit(files{"consensus/rmw/protocol.go": begun(t, "consensus/rmw/protocol.go")}), f.Time("2020-02-02")},
	}
	require.NoError(t, f.FromPushes(t.Context(), zoe, r.remote(), pushes, time.Now()))
	assert.Empty(t, f.answersOf(t, zoe, "lab2"), "it was written before the release")
	pushes = append(pushes, Push{r.commit(files{"ANSWERS.md": "two", "consensus/a.pdf": "a", "lab2/b.pdf": "b", "Lab 2.pdf": "c"}), f.Time("2020-02-03")})
	require.NoError(t, f.FromPushes(t.Context(), zoe, r.remote(), pushes, time.Now()))
	assert.Equal(t, files{"ANSWERS.md": "one"}, f.answersOf(t, zoe, "warmup"))
	assert.Equal(t, files{"ANSWERS.md": "two", "a.pdf": "a", "b.pdf": "b", "Lab 2.pdf": "c"}, f.answersOf(t, zoe, "lab2"))

	f.download(t, files{"0043/" + counter: attempt(1), "0043/ANSWERS.md": "Li", "0044.pdf": "Kim"}, due, false)
	assert.Equal(t, files{"ANSWERS.md": "Li"}, f.answersOf(t, li, "warmup"))
	assert.Equal(t, files{"solution.pdf": "Kim"}, f.answersOf(t, kim, "warmup"))
	assert.Empty(t, f.answersOf(t, kim, "lab2"))
}

func TestTheCoursesOwnFilesAreNoAnswers(t *testing.T) {
	f := newFixture(t, overdue+proof)
	given := fstest.MapFS{"assignments/warmup/ANSWERS.md": {Data: []byte("Why?\n")}, "assignments/warmup/paper.pdf": {Data: []byte("%PDF-1")}}
	f.Collector.Course.Catalogue.Files = given
	f.download(t, files{"0042/answers.md": "Why?\r\n", "0042/copy.pdf": "%PDF-1", "0043.md": "Why?\nBecause.\n"}, due, true)
	f.assertZero(t, zoe)
	assert.Len(t, f.total(li).Answers, 1)
}

func TestALateAnswerFromCanvasGetsATimeOfItsOwn(t *testing.T) {
	f, entries := newFixture(t, overdue+proof), files{"obrienzoe_LATE_77_901_a.pdf": "mine"}
	f.download(t, entries, due, true)
	assert.Contains(t, f.total(zoe).Fetch.Note, MarkedLate)
	f.download(t, entries, "2020-02-02", true)
	assert.True(t, f.total(zoe).Answers[0].TooLate)

	scope := triage.Scope{Course: f.Class.Course, Assignments: f.Assignments, Students: []string{zoe}}
	_, err := scope.Redate(t.Context(), f.Class.Book, time.Time{}, f.Time("2020-01-02"), gradebook.Decision{})
	require.NoError(t, err)
	f.download(t, entries, "2020-02-02", true)
	require.Len(t, f.total(zoe).Answers, 1)
	assert.Equal(t, 1, f.total(zoe).Answers[0].DaysLate)
}
