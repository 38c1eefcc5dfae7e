package export

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

var markedStudents = []roster.Student{{ID: "marked"}, {ID: "excused"}, {ID: "none"}, {ID: "unmarked"}}

// markedClass has full marks in mutex but for "none". The warm-up has an item, and a bonus.
func markedClass(t *testing.T) *class {
	c := newClass(t)
	c.course.DropLowest, c.course.Assignments[0].Weight = 1, new(15.0)
	c.course.Assignments[1].Manual = []config.Item{{Name: "proof", Points: 5}, {Name: "extra", Points: 3, Bonus: true}}
	c.write(func(tx *gradebook.Tx) {
		for _, s := range markedStudents {
			for _, a := range c.course.Assignments {
				if c.fetch(tx, s.ID, a, 4*day); s.ID != "none" {
					c.submit(tx, s.ID, a, 0, "pass")
				}
			}
		}
		for item, worth := range map[string][2]float64{"proof": {4, 5}, "extra": {2.5, 3}} {
			require.NoError(t, tx.Mark(t.Context(), gradebook.Mark{
				Student: "marked", Assignment: "warmup", Item: item, Score: &worth[0], OutOf: worth[1], Who: "pat", Comment: "=<b>\nSo",
			}))
		}
		require.NoError(t, tx.Excuse(t.Context(), gradebook.Excusal{
			Student: "excused", Assignment: "warmup", Excused: true, Decision: gradebook.Decision{Who: "prof", Why: "in hospital"},
		}))
	})
	return c
}

func TestTablesHaveMarksExcusalsAndTheTerm(t *testing.T) {
	c := markedClass(t)
	g := c.gather(c.course.Assignments, markedStudents...)
	rows := c.records(g, CSV)
	assert.Equal(t, []string{"16.5", "", "0", ""}, column(t, rows, "warmup"))
	assert.Equal(t, []string{"4", "", "0", ""}, column(t, rows, "warmup: proof"))
	assert.Equal(t, []string{"pass", "excused", "missing", "unmarked"}, column(t, rows, "warmup status"))
	assert.Equal(t, []string{"proof marked by pat; extra marked by pat", "excused by prof: in hospital"}, column(t, rows, "warmup notes")[:2])
	assert.Equal(t, "dropped from the term's total", column(t, rows, "mutex notes")[0])
	assert.Equal(t, []string{"110", "100", "0", ""}, column(t, rows, "term %"))
	assert.Equal(t, []string{"110", "100", "0", "100"}, column(t, rows, "term % so far"))
	assert.NotContains(t, c.records(c.gather(c.course.Assignments[:1], markedStudents...), CSV)[0], "term %")

	book, err := excelize.OpenReader(bytes.NewReader(c.bytes(g, XLSX)))
	require.NoError(t, err)
	rows, err = book.GetRows("Marks")
	require.NoError(t, err)
	assert.Equal(t, []string{"marked", "", "warmup", "proof", "4", "5", "marked", "pat"}, rows[1][:8])
	assert.Equal(t, "=<b> So", column(t, rows, "comment")[0])

	var totals []map[string]any
	require.NoError(t, json.Unmarshal(c.bytes(g, JSON), &totals))
	require.Len(t, totals, 2*len(markedStudents))
	assert.Subset(t, totals[0], map[string]any{"dropped": true, "weight": 15.0, "term": map[string]any{"percent": 110.0, "so_far": 110.0, "final": true}})
	assert.Subset(t, totals[1]["items"].([]any)[0], map[string]any{"name": "proof", "score": 4.0, "max_score": 5.0})
	assert.Subset(t, totals[3], map[string]any{"score": nil, "status": "excused", "final": true})
}

func TestCanvasAndMoodleCountNothingTwice(t *testing.T) {
	c := markedClass(t)
	g := c.gather(c.course.Assignments, markedStudents[:3]...)
	users := map[string]string{"SIS User ID=marked": "marked", "SIS User ID=excused": "excused", "SIS User ID=none": "none"}
	assert.Equal(t, map[string]map[string]string{
		"possible": {"5101": "2000", "warmup": "15"}, "marked": {"5101": "2000", "warmup": "16.5"},
		"excused": {"5101": "2000", "warmup": "EX"}, "none": {"5101": "0", "warmup": "0"},
	}, importIntoCanvas(t, c.records(g, Canvas), users))

	rows, ids := c.records(g, Moodle), []string{"marked", "excused", "none"}
	assert.Equal(t, []string{"15", "", "0"}, importIntoMoodle(t, rows, "ID number", ids, "warmup"), "a grade above the maximum stops the import")
	assert.Equal(t, []string{"1.5", "", "0"}, importIntoMoodle(t, rows, "ID number", ids, "Bonus: warmup"))
	assert.Len(t, rows[0], 7, "neither an item nor the term has a column")
	assert.Contains(t, column(t, rows, "Feedback: warmup")[0], "proof: 4 of 5. =&lt;b&gt; So")
	assert.Equal(t, "Excused.", column(t, rows, "Feedback: warmup")[1])
}

func TestFinalWaitsForMarksAndNotForTheExcused(t *testing.T) {
	c := markedClass(t)
	assert.Regexp(t, `(?s)"proof" is not marked yet \(unmarked\).*lockstep mark warmup --sheet`, c.gather(c.course.Assignments, markedStudents...).CheckFinal())
	g := c.gather(c.course.Assignments, markedStudents[:3]...)
	assert.NoError(t, g.CheckFinal())
	_, blank, open := g.Count()
	assert.Zero(t, blank+open)

	assert.Empty(t, g.Outdated())
	c.write(func(tx *gradebook.Tx) { c.submit(tx, "marked", c.course.Assignments[1], day, "fail") })
	assert.Equal(t, []string{"marked: warmup, proof", "marked: warmup, extra"}, c.gather(c.course.Assignments, markedStudents...).Outdated())
}
