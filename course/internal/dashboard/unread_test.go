package dashboard

import (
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
