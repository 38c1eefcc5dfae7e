package export

import (
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// importIntoCanvas follows Canvas's rules. Users are known as "<heading>=<value>", and the result
// has the cells of each user, and of the row of possible points, by assignment.
func importIntoCanvas(t *testing.T, rows [][]string, users map[string]string) map[string]map[string]string {
	require.Equal(t, []string{"Student", "ID", "SIS User ID", "SIS Login ID", "Section"}, rows[0][:5])
	grades := map[string]map[string]string{}
	for _, row := range rows[1:] {
		user := ""
		for _, by := range []int{1, 2, 3, 0} {
			if user == "" && row[by] != "" {
				user = users[rows[0][by]+"="+row[by]]
			}
		}
		if strings.Contains(row[0], "Points Possible") {
			user = "possible"
		}
		require.NotEmpty(t, user, "nobody matches %q", row)
		require.NotContains(t, grades, user)
		grades[user] = map[string]string{}
		for i := 5; i < len(row); i++ {
			require.NotRegexp(t, `(Current|Final) (Score|Points|Grade)`, rows[0][i])
			require.Regexp(t, `^(\d+(\.\d\d?)?|EX)$`, row[i], "no blank, no thousands separator, no exponent")
			grades[user][regexp.MustCompile(`.*\((\d+)\)$`).ReplaceAllString(rows[0][i], "$1")] = row[i]
		}
	}
	return grades
}

func TestCanvasImportsTheFileAsItIs(t *testing.T) {
	c, _ := fullClass(t)
	g := c.gather(c.course.Assignments[:1], everybody...)
	users := map[string]string{"ID=71": "007"}
	for _, s := range everybody[1:] {
		users["SIS User ID="+s.ID] = s.ID
	}
	grades := importIntoCanvas(t, c.records(g, Canvas), users)
	assert.Equal(t, map[string]string{"5101": "2000"}, grades["possible"], "no column becomes a stray assignment")
	for i, s := range everybody {
		assert.Equal(t, mutexTotals[i], grades[s.ID]["5101"], s.ID)
	}
}

func TestCanvasGetsNoBlankCell(t *testing.T) {
	c, g := fullClass(t)
	assert.ErrorContains(t, g.Write(io.Discard, Canvas), "warmup (late, fail, none, excused, provisional)")

	rows := c.records(c.gather(c.course.Assignments, everybody[1:]...), Canvas)
	assert.Equal(t, []string{"Lab 1, locks (5101)"}, rows[0][5:], "nobody has a total for the other")
	assert.Equal(t, []string{"", "late", "fail", "none", "excused", "provisional"}, column(t, rows, "SIS User ID"))

	assert.ErrorContains(t, c.gather(c.course.Assignments, everybody[5:8]...).Write(io.Discard, Canvas), "nobody has a total")
}

func TestCanvasIsNotGivenMarksOutOfOtherPoints(t *testing.T) {
	c, _ := fullClass(t)
	g := c.gather(c.course.Assignments, everybody[0])
	for theirs, want := range map[roster.CanvasAssignment]string{
		{Title: "Renamed", ID: "5101", Points: 100}:  "Set points = 100 for mutex",
		{Title: "warmup", ID: "7", Points: 5}:        "imported as 10 of 5",
		{Title: "Renamed", ID: "5101", Points: 2000}: "",
		{Title: "Quiz", ID: "510", Points: 5}:        "",
	} {
		g.InCanvas = []roster.CanvasAssignment{theirs}
		if err := g.Write(io.Discard, Canvas); want == "" {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, want)
		}
	}
}

func TestCanvasIsNotOfferedAStandInAsAStudentNumber(t *testing.T) {
	c := newClass(t)
	c.write(func(tx *gradebook.Tx) {
		for _, id := range []string{"5", "ab", "octocat"} {
			c.override(tx, id, 1)
		}
	})
	g := c.gather(c.course.Assignments,
		roster.Student{ID: "5", CanvasID: "5", IDSource: roster.FromCanvas},
		roster.Student{ID: "ab", Login: "ab", IDSource: roster.FromLogin},
		roster.Student{ID: "octocat", Name: "Olive Cat", IDSource: roster.FromGitHub})
	users := map[string]string{"ID=5": "a", "SIS Login ID=ab": "b", "Student=Olive Cat": "c", "SIS User ID=ab": "a", "SIS User ID=octocat": "a"}
	assert.Len(t, importIntoCanvas(t, c.records(g, Canvas), users), 4)
	g.assignments[0].Title = "Final Score"
	assert.ErrorContains(t, g.Write(io.Discard, Canvas), "another title")
}

// importIntoMoodle follows Moodle's rules, by which one bad row stops the whole import.
func importIntoMoodle(t *testing.T, rows [][]string, key string, users []string, item string) []string {
	require.Equal(t, users, column(t, rows, key))
	grades := column(t, rows, item)
	for _, grade := range slices.DeleteFunc(slices.Clone(grades), func(grade string) bool { return grade == "" }) {
		_, err := strconv.ParseFloat(grade, 64)
		require.NoError(t, err)
	}
	return grades
}

func TestMoodleImportsTheFileAsItIs(t *testing.T) {
	c, g := fullClass(t)
	var ids []string
	for _, s := range everybody {
		ids = append(ids, s.ID)
	}
	rows := c.records(g, Moodle)
	assert.Equal(t, mutexTotals, importIntoMoodle(t, rows, "ID number", ids, "Lab 1, locks (5101)"))
	assert.NotContains(t, rows[0], "Email address", "some have none")
	feedback := column(t, rows, "Feedback: Lab 1, locks (5101)")
	assert.Contains(t, feedback[1], "mutex/filter: 875 of 1000, after 12.5% off for lateness. Slip days used: 1.")
	assert.Equal(t, []string{"Set by the staff.", ""}, feedback[4:6])

	rows = c.records(c.gather(c.course.Assignments, roster.Student{ID: "a@x", Email: "a@x", IDSource: roster.FromEmail}), Moodle)
	assert.Equal(t, []string{""}, importIntoMoodle(t, rows, rows[0][0], []string{"a@x"}, "warmup"))
	assert.Equal(t, "Email address", rows[0][0])
}

func TestMoodleIsNotOfferedItsOwnLabelAsAnIDNumber(t *testing.T) {
	c := newClass(t)
	s := roster.Student{ID: "Participant 2231", IDSource: roster.FromMoodle}
	assert.ErrorContains(t, c.gather(c.course.Assignments, s).Write(io.Discard, Moodle), "nothing that Moodle knows a student by")
	s.Email = "al@example.edu"
	written := string(c.bytes(c.gather(c.course.Assignments, s), Moodle))
	assert.Regexp(t, "^Email address,", written)
	assert.NotContains(t, written, "2231")
}
