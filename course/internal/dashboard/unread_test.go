package dashboard

import (
	"bytes"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/grader"
)

func TestUnreadWorkShowsUntilItIsDismissed(t *testing.T) {
	for owner, summary := range map[string]string{"1": "it is damaged (unread work c0de)", "": "fits nobody (unread work c0de)"} {
		s := labs(t)
		s.get("./queue")
		s.write(func(tx *gradebook.Tx) {
			require.NoError(t, tx.KeepUnread(t.Context(), gradebook.Unread{
				Student: owner, Assignment: "lab1", Code: "c0de", Exercises: []string{counter}, Name: "<script>.zip", Reason: "it is damaged", Undated: true,
			}, grader.Snapshot{}))
		})
		assert.Contains(t, s.get("./queue"), "&lt;script&gt;.zip: it is damaged")
		assert.Contains(t, words(s.get(studentAddress("1"))), summary)

		s.write(func(tx *gradebook.Tx) {
			require.NoError(t, tx.Rule(t.Context(), gradebook.Ruling{Assignment: "lab1", Code: "c0de", Outcome: gradebook.Dismissed}))
		})
		assert.NotContains(t, s.get("./queue"), "it is damaged")
	}
}

const readable = "package counter\ntype Counter struct{}\nfunc New(int) *Counter { return nil }\nfunc (c *Counter) Next(int) int { return 0 }\n"

func (s *school) unread(u gradebook.Unread, source string) {
	var kept grader.Snapshot
	if source != "" {
		kept.Files = map[string][]byte{"unread/work/mine.go": []byte(source)}
	}
	u.Assignment, u.Code, u.Exercises, u.Name, u.Reason, u.At = "warmup", "c0de", []string{counter}, "mine.zip", "it is odd", due
	s.write(func(tx *gradebook.Tx) { require.NoError(s.t, tx.KeepUnread(s.t.Context(), u, kept)) })
}

func TestWorkOfNobodysIsAssignedOnce(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		s.unread(gradebook.Unread{Kind: gradebook.Nameless, Undated: true}, readable)
		s.write(func(tx *gradebook.Tx) { s.answer(tx, "", "mine.zip/proof.pdf", 0, "%PDF-1.4 by Cy") })
		address := link(t, s.get("./unread"), "mine.zip")
		grace, alan := s.staff("grace").open(address), s.staff("alan").open(address)
		assert.Contains(t, grace.words(), "4 func (c *Counter) Next")
		assert.Equal(t, "%PDF-1.4 by Cy", s.get(link(t, grace.Body, "The written answer")))
		assert.Contains(t, grace.submit("assign", "why", "hers").words(), "choose the student")
		assert.Contains(t, grace.submit("assign", "why", "hers", "to", "3", "at", "Monday").words(), "say when")
		assert.Contains(t, grace.submit("assign", "to", "3", "at", "2026-03-28 12:00").words(), "give a reason")
		assert.Contains(t, grace.submit("assign", "why", "hers", "to", "3", "at", "2026-03-28 12:00").is(http.StatusOK).words(), "mine.zip assigned")
		a := s.standing("3")
		require.Len(t, a.Work[0].Submissions, 1)
		assert.Equal(t, []any{12, "grace"}, []any{a.Work[0].Submissions[0].At.UTC().Hour(), a.Unread[0].Rulings[0].Who})

		refused := alan.submit("assign", "why", "his reason", "to", "2", "at", "2026-03-28 12:00").is(http.StatusConflict)
		assert.Regexp(t, "grace assigned it .* You had written: his reason", refused.words())
		assert.Len(t, s.standing("2").Work[0].Submissions, 1)
	})
}

func TestDamagedWorkIsDismissedReopenedAndReplaced(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		s.unread(gradebook.Unread{Kind: gradebook.Misplaced, Student: "3"}, "")
		grace, address := s.staff("grace"), link(t, s.get("./queue"), "mine.zip")
		grace.open(address).submit("dismiss", "why", "empty").is(http.StatusOK)
		assert.Equal(t, gradebook.Dismissed, s.standing("3").Unread[0].Outcome)
		grace.open(address).submit("dismiss", "why", "it was not", "withdraw", "").is(http.StatusOK)
		assert.Contains(t, grace.open(address).submit("assign", "why", "by mail").words(), "it is odd; attach a copy")

		upload := func(name, content string) reply {
			var body bytes.Buffer
			form := multipart.NewWriter(&body)
			_, fields := grace.open(address).form("assign")
			fields.Set("why", "by mail")
			for name := range fields {
				require.NoError(t, form.WriteField(name, fields.Get(name)))
			}
			file, err := form.CreateFormFile("copy", name)
			require.NoError(t, err)
			_, err = io.WriteString(file, content)
			require.NoError(t, errors.Join(err, form.Close()))
			return grace.send(http.MethodPost, address, &body, "Content-Type", form.FormDataContentType())
		}
		assert.Contains(t, upload("../../x.zip", "no zip").is(http.StatusUnprocessableEntity).words(), "Not saved: x.zip")
		upload("counter.go", readable).is(http.StatusOK)
		assert.Equal(t, due, s.standing("3").Work[0].Submissions[0].At.UTC())
	})
}
