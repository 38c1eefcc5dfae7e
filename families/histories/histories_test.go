package histories

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
)

// The questions here are those of no exercise, or the answers are wrong, so nothing is given away.
const (
	safeOnly  = `{"meets": "safe", "breaks": "regular"}`
	eachAlone = `{"meets": "linearizable", "breaks": "sequential", "alone": true}`
	flicker   = " \t|r = register|A r.write(1)|B r.read()|B r: 7"
)

func answer(options, text string) (*failure.Failure, bool, error) {
	return Bind(func() string { return strings.ReplaceAll(text, "|", "\n") }).Given(options).Answer()
}

func TestAnAnswerIsToldWhatItMeetsAndBreaks(t *testing.T) {
	for name, tc := range map[string]struct {
		options, text string
		kind          failure.Kind
		title, says   string
	}{
		"right":      {safeOnly, flicker, failure.Consistency, "your history is safe and not regular", "had to return 0 or 1, not 7"},
		"meets both": {safeOnly, "r = register|A r.write(1)|B r.read()|B r: 1", failure.Result, "your history is regular", "overlaps the Write of line 2"},
		"meets none": {safeOnly, "r = register|B r.read()|B r: 7", failure.Result, "your history is not safe", "Right: your history is not regular"},
		"no calls":   {safeOnly, "r = register", failure.Result, "your history is regular", "No call has returned"},
		"one object is at fault": {
			eachAlone, "p = queue|c = counter|A p.enq(x)|A p:|B c.next()|B c: 4", failure.Result,
			"the object c alone is not linearizable", "Right: the object p alone is linearizable. A legal order:\n  A p.Enqueue(x) (lines 3, 4)",
		},
		"nothing":             {safeOnly, "", failure.Result, "your history cannot be judged", "There is no history here"},
		"a slip":              {safeOnly, "|r = register|\tA r.wirte(1)", failure.Result, "your history cannot be judged", "line 2 of your history"},
		"its line is quoted":  {safeOnly, "|r = register|\tA r.wirte(1)", failure.Result, "your history cannot be judged", "\n  A r.wirte(1)"},
		"two writers at once": {safeOnly, flicker + "|B r.write(2)", failure.Result, "your history cannot be judged", "one writer"},
		"12 calls":            {safeOnly, flicker + strings.Repeat("|B r.read()|B r: 7", 10), failure.Consistency, "your history is safe and not regular", ""},
		"13 calls":            {safeOnly, flicker + strings.Repeat("|B r.read()|B r: 7", 11), failure.Limit, "too many calls", "has 13 calls, and the limit is 12"},
	} {
		t.Run(name, func(t *testing.T) {
			shown, right, err := answer(tc.options, tc.text)
			require.NoError(t, err)
			assert.Equal(t, tc.kind == failure.Consistency, right)
			assert.Equal(t, tc.kind, shown.Kind)
			assert.Equal(t, tc.title, shown.Title)
			assert.Contains(t, shown.Message, tc.says)
		})
	}
}

func TestTheTraceHasEachLineInItsThreadsColumn(t *testing.T) {
	shown, _, err := answer(safeOnly, flicker)
	require.NoError(t, err)
	assert.Equal(t, []string{"thread A", "thread B"}, shown.Trace.Threads)
	assert.Equal(t, []failure.Event{
		{Kind: failure.EventCall, Thread: 0, Number: 2, Text: "r.Write(1)", Blamed: true},
		{Kind: failure.EventCall, Thread: 1, Number: 3, Text: "r.Read()"},
		{Kind: failure.EventReturn, Thread: 1, Number: 4, Text: "7", Blamed: true},
	}, shown.Trace.Events)
}

func TestCallsInAnyOrderAreDecided(t *testing.T) {
	var text strings.Builder
	for i := range maxCalls - 2 {
		fmt.Fprintf(&text, "|T%d q.enq(%[1]d)|T%[1]d q: void", i)
	}
	text.WriteString("|A q.deq()|A q: 77|A q.enq(77)|A q: void")
	shown, right, err := answer(`{"meets": "sequential", "breaks": "atomic"}`, "q = queue"+text.String())
	require.NoError(t, err)
	assert.False(t, right)
	assert.Equal(t, "your history is not sequentially consistent", shown.Title)
	assert.Contains(t, shown.Message, "had to return *, not 77. Here * stands for")
}

func TestAnUnknownConditionIsNotTheStudentsFault(t *testing.T) {
	_, _, err := answer(`{"meets": "serial", "breaks": "safe"}`, flicker)
	assert.ErrorContains(t, err, `unknown condition "serial"`)
}
