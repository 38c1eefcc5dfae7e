package dashboard

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const queueSource = `package q
func (q *Queue[T]) Enqueue(v T) {
	q.Help()
}
func (q *Queue[T]) Help() {
	q.tail = nil
}
var shared int`

func TestTheMethodAtFault(t *testing.T) {
	at := func(line int) report.Site { return report.Site{File: "q.go", Line: line} }
	trace := &report.Trace{Events: []report.Event{
		{Kind: report.EventCall, Text: "Enqueue(1)"}, {Kind: report.EventCall, Thread: 1, Text: "Dequeue()"},
		{Kind: report.EventStep, Site: at(6)}, {Kind: report.EventStep, Thread: 1, Site: at(6), Blamed: true},
	}}
	for name, tc := range map[string]struct {
		finding report.Finding
		want    string
	}{
		"the method that holds the line":  {report.Finding{Site: at(3), Trace: trace}, "Enqueue"},
		"the call that ran a helper":      {report.Finding{Site: at(6), Trace: trace}, "Dequeue"},
		"the blamed call, without a line": {report.Finding{Trace: trace}, "Dequeue"},
		"the helper, without a trace":     {report.Finding{Site: at(6)}, "Help"},
		"a line in no function":           {report.Finding{Site: at(8)}, ""},
		"neither line nor trace":          {},
	} {
		assert.Equal(t, tc.want, methodAtFault(&tc.finding, strings.Split(queueSource, "\n")), name)
	}
}

func TestEveryFindingOpensUnderItsMethod(t *testing.T) {
	const students = 9
	s := newSchool(t, 1, crowd(students)...)
	s.write(func(tx *gradebook.Tx) {
		for i, student := range s.students {
			f := &report.Finding{Kind: report.KindRace, Title: fmt.Sprintf("race %d.", i), Site: report.Site{File: counter + "/a.go", Line: []int{3, 3, 8}[i%3]}}
			task := s.submitText(tx, student.ID, counter, 0, queueSource+student.ID)
			require.NoError(t, tx.File(t.Context(), task, []report.Check{{Name: exercise.Stress, Status: report.Fail, Finding: f}}))
		}
	})
	page := s.get("./exercises")
	assert.Regexp(t, `Enqueue 6 students race 0. stress 1 race 1. .* In no one method 3 students race 2.`, words(page))
	assert.Len(t, rows(s.get(link(t, page, "Enqueue"))), 6)
	assert.Len(t, rows(s.get(link(t, page, "In no one method"))), 3)
	for i, student := range s.students {
		assert.Equal(t, []string{student.Name + " " + student.ID + " 0 0"}, rows(s.get(link(t, page, fmt.Sprintf("race %d.", i)))))
	}

	d := &dashboard{Options: s.options(), latest: &class{}}
	c, err := d.class(t.Context())
	require.NoError(t, err)
	var hurried card
	require.NoError(t, d.addFindings(t.Context(), &hurried, c.rows, time.Time{}))
	assert.Equal(t, students, hurried.Unread, "what there was no time to read is counted")
}
