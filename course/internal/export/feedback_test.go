package export

import (
	"fmt"
	"html"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/staff"
	"lockstep/internal/exercise"
)

const (
	counter       = "warmup/counter"
	markup        = `"'></p></script></title><img src=x onerror=alert(1)>`
	feedbackTerms = `slip_days = 1
late = { percent_per_day = 10, max_days = 3 }
[[assignment]]
id = "warmup"
due = "2020-03-01 23:59"
[[assignment.manual]]
name = "proof"
points = 5
deductions = [{ reason = "No invariant", points = 1.5 }]
[[assignment]]
id = "mutex"
exercises = ["peterson"]
[[assignment]]
id = "queues"
release = "2999-01-01 09:00"
`
)

type feedbackClass struct {
	*coursetest.Class
	t *testing.T
}

func newFeedbackClass(t *testing.T, terms string) feedbackClass {
	t.Parallel()
	return feedbackClass{coursetest.NewClass(t, coursetest.SQLite(t), terms), t}
}

// download records failing work from an entry of a download, two days late.
func (c feedbackClass) download(student, source, entry string) {
	c.Write(func(tx *gradebook.Tx) error {
		_, err := tx.Submit(c.t.Context(), student, counter, coursetest.Source(source),
			gradebook.Delivery{Origin: filepath.Join("srv", "downloads", entry), At: c.Time("2020-03-03 12:00"), Clock: gradebook.Stated})
		return err
	})
	c.Grade(counter, source, exercise.Schedules)
}

func (c feedbackClass) pages(assignments []config.Assignment, students ...roster.Student) map[string]string {
	g, err := Gather(c.t.Context(), c.Book, c.Course, students, assignments)
	require.NoError(c.t, err)
	dir := c.t.TempDir()
	_, err = g.WriteFeedback(c.t.Context(), c.Book, dir)
	require.NoError(c.t, err)
	return filesIn(c.t, dir)
}

func TestAPageHasTheStudentsOwnResultsAndNothingElse(t *testing.T) {
	c := newFeedbackClass(t, feedbackTerms)
	ctx, pat := t.Context(), staff.Member{Course: c.Course, Book: c.Book, Name: "pat"}
	students := []roster.Student{{ID: "id-ada", Name: "Name-ada"}, {ID: "id-ben", Name: "Name-ben"}}
	for _, s := range students {
		own := strings.TrimPrefix(s.ID, "id")
		source := "package counter\nvar source" + own + " int\n"
		c.download(s.ID, source, s.ID+".zip")
		c.Write(func(tx *gradebook.Tx) error {
			require.NoError(t, tx.Answer(ctx, s.ID, "warmup", "ANSWERS.md", []byte("answer"+own), gradebook.Delivery{}))
			return tx.Fetched(ctx, gradebook.Fetch{Student: s.ID, Assignment: "mutex", Problem: "SECRET host", Note: "SECRET note"})
		})
		c.Submit(s.ID, "mutex/peterson", s.ID, "2020-03-01 12:00")
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Fault(ctx, c.Task("mutex/peterson", s.ID, gradebook.Checked), "SECRET disk")
		})
		for _, m := range []staff.Marking{{Score: new(1.0), Comment: "SECRET first thoughts"}, {Deductions: []string{"No invariant"}, Comment: "remark" + own}} {
			m.Student, m.Assignment, m.Item = s.ID, "warmup", "proof"
			_, err := pat.Mark(ctx, m)
			require.NoError(t, err)
		}
		for _, comment := range []gradebook.Comment{
			{Exercise: counter, Source: coursetest.Source(source).Hash(), File: "a.go", Line: 2, Text: "on-source" + own},
			{Source: c.Term(s.ID).Assignments[0].Answers[0].Document, File: "ANSWERS.md", Line: 1, Text: "on-answer" + own},
			{Exercise: counter, Source: coursetest.Source(source).Hash(), File: "a.go", Line: 99, Text: "beyond" + own},
		} {
			comment.Student, comment.Assignment = s.ID, "warmup"
			require.NoError(t, pat.Comment(ctx, comment))
		}
		require.NoError(t, pat.Excuse(ctx, s.ID, "mutex", true, "SECRET excuse"))
	}
	require.NoError(t, pat.Excuse(ctx, "id-ada", "mutex", false, "SECRET withdrawal"))
	require.NoError(t, pat.Override(ctx, "id-ben", counter, new(7.0), "SECRET override"))
	require.NoError(t, pat.Extend(ctx, "id-ben", "warmup", c.Time("2020-03-02 23:59"), 0, "SECRET extension"))

	pages := c.pages(c.Course.Assignments, students...)
	require.Len(t, pages, 2)
	for own, other := range map[string]string{"-ada": "-ben", "-ben": "-ada"} {
		page := pages["id"+own+".html"]
		for _, want := range []string{"Name" + own, "remark" + own, "beyond" + own, "3.5 of 5", "Marked by pat", "−1.5: No invariant", "At length."} {
			assert.Contains(t, page, want)
		}
		assert.Regexp(t, `<li data-line="2" class="named">.*source.*on-source`+own+`</p></li>`, page)
		assert.Regexp(t, `<code>answer`+own+`</code>.*on-answer`+own, page)
		for _, secret := range []string{other, "SECRET", "srv", "queues", fmt.Sprint(c.Book.Seed())} {
			assert.NotContains(t, page, secret)
		}
	}
	for _, want := range []string{"2 earned − 10% (2 days late less 1 slip day) = 1.8", "1.8 + 3.5 = 5.3", "15 × 5.3/15 ÷ 15 = 35.33%", "Not graded yet."} {
		assert.Contains(t, html.UnescapeString(pages["id-ada.html"]), want)
	}
	assert.Contains(t, pages["id-ben.html"], "mutex is excused")
	assert.NotContains(t, c.pages(c.Course.Assignments[:1], students...)["id-ben.html"], "mutex")
}

func TestTextStaysTextOnAPage(t *testing.T) {
	c := newFeedbackClass(t, feedbackTerms)
	c.Course.Name, c.Course.Assignments[0].Title, c.Course.Assignments[0].Manual[0].Name = markup, markup, markup
	c.Course.Assignments[0].Manual[0].Deductions[0].Reason = markup
	s, pat := roster.Student{ID: "../" + markup, Name: markup}, staff.Member{Course: c.Course, Book: c.Book, Name: markup}
	c.download(s.ID, "// "+markup, "x")
	_, err := pat.Mark(t.Context(), staff.Marking{Student: s.ID, Assignment: "warmup", Item: markup, Deductions: []string{markup}, Comment: markup})
	require.NoError(t, err)
	for _, file := range []string{"a.go", markup} {
		require.NoError(t, pat.Comment(t.Context(), gradebook.Comment{
			Student: s.ID, Assignment: "warmup", Exercise: counter, Source: coursetest.Source("// " + markup).Hash(), File: file, Line: 1, Text: markup,
		}))
	}
	pages := c.pages(c.Course.Assignments[:1], s)
	require.Len(t, pages, 1)
	for name, page := range pages {
		assert.Regexp(t, `^_[\w.]+\.html$`, name)
		assert.NotContains(t, page, "<img")
		assert.Equal(t, 1, strings.Count(page, "</script>"))
		assert.Equal(t, 17, strings.Count(html.UnescapeString(page), markup), "each place shows it as it was typed")
	}
}

func TestPagesAreNamedForTheUploadThatTheWorkCameFrom(t *testing.T) {
	c := newFeedbackClass(t, feedbackTerms)
	var students []roster.Student
	var want []string
	for i, tc := range []struct{ name, entry, page string }{
		{"Jane Doe", "doejane_4711_98765_my_12_work.zip", "doejane_4711_98765_feedback.html"},
		{"Al Late", "lateal_LATE_12_34_a.go + lateal_LATE_12_35_b.go", "lateal_LATE_12_34_feedback.html"},
		{"Zoë Roe", "Zoë Roe_2231_assignsubmission_file_", "Zoë Roe_2231_assignsubmission_file_feedback.html"},
		{"Bo New", "Bo New_2232_assignsubmission_file", "Bo New_2232_assignsubmission_file_feedback.html"},
		{"Cy Flat", "Cy Flat_2233_assignsubmission_file_a.go", "Cy Flat_2233_assignsubmission_file_feedback.html"},
		{"Di Text", "textdi_77_text.html", "5.html"},
		{"Ed Group", "Red_2231_assignsubmission_file", "6.html"},
		{"Flo Twin", "Flo Twin_9_assignsubmission_file", "7.html"},
		{"Flo Twin", "Flo Twin_9_assignsubmission_file", "8.html"},
	} {
		s := roster.Student{ID: fmt.Sprint(i), Name: tc.name}
		if i == 0 {
			c.download(s.ID, "a first try", "doejane_4711_5_work.zip")
		}
		c.download(s.ID, s.ID, tc.entry)
		students, want = append(students, s), append(want, tc.page)
	}
	pages := c.pages(c.Course.Assignments[:1], append(students, roster.Student{ID: "nothing"})...)
	assert.ElementsMatch(t, append(want, "nothing.html"), slices.Collect(maps.Keys(pages)))
	for i, name := range want {
		assert.Contains(t, pages[name], students[i].Name)
	}
}

func TestAPageThatCanvasShowsToAGroupHoldsNothingPersonal(t *testing.T) {
	c := newFeedbackClass(t, strings.Replace(feedbackTerms, `id = "warmup"`, "id = \"warmup\"\nteams = true", 1))
	students := []roster.Student{{ID: "id-ada", Name: "Name-ada", CanvasID: "71"}, {ID: "id-ben", Name: "Name-ben", CanvasID: "72"}}
	c.Write(func(tx *gradebook.Tx) error {
		for _, s := range students {
			require.NoError(t, tx.Place(t.Context(), gradebook.Placement{Student: s.ID, Assignment: "warmup", Kind: gradebook.ByTeam, Name: "red"}))
		}
		return nil
	})
	c.download(gradebook.TeamID("red"), "shared", "red_71_900_work.zip")
	pat := staff.Member{Course: c.Course, Book: c.Book, Name: "pat"}
	_, err := pat.Mark(t.Context(), staff.Marking{Student: "id-ben", Assignment: "warmup", Item: "proof", Score: new(4.0), Comment: "Neat."})
	require.NoError(t, err)
	require.NoError(t, pat.Override(t.Context(), "id-ada", counter, new(7.77), "SECRET"))

	pages := c.pages(c.Course.Assignments[:1], students...)
	require.ElementsMatch(t, []string{"red_71_900_feedback.html", "id-ben.html"}, slices.Collect(maps.Keys(pages)))
	for _, page := range pages {
		assert.Contains(t, page, "Neat.")
		assert.NotRegexp(t, `7\.77|-ada|SECRET`, page)
	}
	assert.Contains(t, pages["red_71_900_feedback.html"], "5.6 of 15", "with no slip day")
	assert.NotContains(t, pages["red_71_900_feedback.html"], "-ben")
	assert.Contains(t, pages["id-ben.html"], "5.8 of 15")

	assert.Contains(t, c.pages(c.Course.Assignments, students...)["id-ada.html"], "7.77", "a page with other assignments is not for the group")
}
