package render

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
)

var fenceLine = regexp.MustCompile("^ {0,3}(`{3,})(.*)")

// outsideCode gives the lines of Markdown that are in no code block, by CommonMark's rules.
func outsideCode(t *testing.T, markdown string) string {
	var prose strings.Builder
	open := ""
	for line := range strings.Lines(markdown) {
		switch fence := fenceLine.FindStringSubmatch(line); {
		case open == "" && fence != nil:
			open = fence[1]
			require.Less(t, len(open), 255)
		case open == "":
			prose.WriteString(line)
		case fence != nil && len(fence[1]) >= len(open) && strings.TrimSpace(fence[2]) == "":
			open = ""
		}
	}
	require.Empty(t, open, "a block is left open")
	return prose.String()
}

func TestMarkdownKeepsStudentTextInItsBlockAtAnyLimit(t *testing.T) {
	pieces := []string{"\n", "\r", "```", "\n````\n", strings.Repeat("`", 300), "@team", "<img>", "é", "𝄞", " ", "~~~"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var text strings.Builder
		for range random.IntN(30) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		r, limit := saying(text.String()), random.IntN(5000)
		r.Exercises = append(r.Exercises, r.Exercises[0])
		markdown := Markdown(r, "lockstep replay", limit)
		require.LessOrEqual(t, len(markdown), limit)
		require.True(t, utf8.ValidString(markdown))
		require.NotRegexp(t, `[@<é~]`, outsideCode(t, markdown))
	}
}

func TestALongFindingLeavesRoomForTheOthers(t *testing.T) {
	long := hiddenEnqueue()
	long.Message = strings.Repeat("word ", 5000)
	markdown := Markdown(reportOf(failed(long), failed(hiddenEnqueue())), "lockstep replay", 4000)
	assert.Contains(t, outsideCode(t, markdown), "| `queues/lockfree` | ✗ fail | 2/10 |")
	for _, part := range []string{"(cut to fit)", "tail.Swap(node#2)", "lockstep replay queues/lockfree:schedules:abc"} {
		assert.Contains(t, markdown, part)
	}
}

func TestStudentTextIssuesNoWorkflowCommand(t *testing.T) {
	var log strings.Builder
	require.NoError(t, pipe.Actions(&log, saying("a,b:\n::add-mask::x\r\n ##[error]100%0A"), "."))
	first, rest, _ := strings.Cut(log.String(), "\n")
	token, stops := strings.CutPrefix(first, "::stop-commands::")
	require.True(t, stops)
	_, obeyed, _ := strings.Cut(rest, "\n::"+token+"::\n")
	const property = "a%2Cb%3A%3A%3Aadd-mask%3A%3Ax ## [error]100%250A"
	assert.Equal(t, "::error file="+property+",line=1,title=queues/lockfree%3A "+property+"::a,b:%0A::add-mask::x%0A ## [error]100%250A\n", obeyed)

	log.Reset()
	require.NoError(t, pipe.Actions(&log, reportOf(slices.Repeat([]report.Exercise{failed(hiddenEnqueue())}, 12)...), "work"))
	assert.Equal(t, mostAnnotations, strings.Count(log.String(), "\n::error file=work/"+queueFile+",line=3,"))
	assert.NotContains(t, log.String(), token)
}

func TestGradescopeAndClassroom50(t *testing.T) {
	r := reportOf(failed(hiddenEnqueue()), report.Exercise{ID: "a/b", Status: report.Pass, Score: new(7.5), MaxScore: 7.5})
	results, err := pipe.Gradescope(r)
	require.NoError(t, err)
	assert.Equal(t, 9.5, results.Score)
	assert.Equal(t, gradescopeTest{"a/b", "passed", 7.5, 7.5, "PASS a/b  7.5/7.5\n", "text"}, results.Tests[1])
	assert.Equal(t, "failed", results.Tests[0].Status)
	assert.Contains(t, results.Tests[0].Output, "tail.Swap(node#2)")

	begun, err := NewClassroom50(strings.ToLower, time.Date(2027, 3, 1, 12, 0, 0, 5, time.FixedZone("", 3600)))
	require.NoError(t, err)
	result, err := pipe.Classroom50(begun, r)
	require.NoError(t, err)
	assert.Equal(t, []int{10, 18}, []int{result.Score, result.MaxScore})
	assert.Equal(t, "2027-03-01T11:00:00Z", result.Datetime)
	text, err := json.Marshal(result)
	require.NoError(t, err)
	var keys map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(text, &keys))
	assert.Equal(t, "assignment assignment_type classroom commit datetime max-score owner release review schema score submission tests",
		strings.Join(slices.Sorted(maps.Keys(keys)), " "))

	r.Exercises[1].Score = nil
	_, err = pipe.Gradescope(r)
	assert.ErrorContains(t, err, "must not count as a zero")
	_, err = pipe.Classroom50(begun, r)
	assert.ErrorContains(t, err, "must not count as a zero")
}

func TestWholePoints(t *testing.T) {
	for exact, want := range map[[2]float64][2]int{{9.6, 10}: {9, 10}, {2.5, 10}: {3, 10}, {0.2, 0.2}: {1, 1}, {0.1, 0.2}: {0, 1}, {0, 0}: {0, 0}} {
		score, maxScore := wholePoints(exact[0], exact[1])
		assert.Equal(t, want, [2]int{score, maxScore}, exact)
	}
}
