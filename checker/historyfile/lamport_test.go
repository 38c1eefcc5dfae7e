package historyfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
)

func TestSafeAndRegular(t *testing.T) {
	const writing = "A r.write(1)|A r:|A r.write(x)|"
	for name, tc := range map[string]struct {
		text          string
		safe, regular bool
		says          string // of the strongest condition that holds, or else of safety
	}{
		"the value at the start":         {"A r.write(1)|B r.read()|B r: 0", true, true, "no Write had returned before it began"},
		"the old value":                  {writing + "B r.read()|B r: 1", true, true, "the Write of line 3 was the last"},
		"the value of a pending Write":   {writing + "B r.read()|B r: x", true, true, "overlaps the Write of line 5, which has that value"},
		"a Write that begins later":      {"B r.read()|A r.write(1)|B r: 1", true, true, "overlaps the Write of line 4"},
		"a value from before the old":    {writing + "B r.read()|B r: 0", true, false, "any value will do"},
		"a stale value":                  {writing + "A r:|B r.read()|B r: 1", false, false, "r.Write(x) was the last Write to return before r.Read() began"},
		"a value from the future":        {"B r.read()|B r: 1|A r.write(1)", false, false, "had to return 0, not 1"},
		"writers that take turns":        {"A r.write(1)|A r:|B r.write(2)|B r:|A r.read()|A r: 2", true, true, "line 5"},
		"a Write of another register":    {"A s.write(1)|B r.read()|B r: 1", false, false, "no Write overlapped it"},
		"two registers have two writers": {"A s.write(1)|B r.write(2)|C s.read()|C s: 1|D r.read()", true, true, "line 3"},
	} {
		t.Run(name, func(t *testing.T) {
			transcript := parse(t, typed("r = register|s = register|"+tc.text))
			safe, err := transcript.Safe()
			require.NoError(t, err)
			regular, err := transcript.Regular()
			require.NoError(t, err)
			require.Equal(t, [2]bool{tc.safe, tc.regular}, [2]bool{safe.Verdict == history.Holds, regular.Verdict == history.Holds})
			shown := safe
			if tc.regular {
				shown = regular
			}
			assert.Contains(t, shown.Message+shown.Calls[0].Why, tc.says)
		})
	}
}

func TestSafeAndRegularNeedRegistersWithOneWriter(t *testing.T) {
	for text, want := range map[string]string{
		"r = register|A r.write(1)|B r.write(2)|A r:": "line 3: r.Write(2) overlaps the Write of line 2",
		"r = register|A r.cas(0, 1)":                  "line 2: r.CAS(0, 1) is no Read or Write",
		"q = queue|A q.enq(1)":                        "line 2: q.Enqueue(1) is no Read or Write",
	} {
		_, err := parse(t, typed(text)).Regular()
		assert.ErrorContains(t, err, want)
	}
}

func TestManyWritesDuringAReadAreCounted(t *testing.T) {
	j, err := parse(t, typed("r = register|B r.read()|"+strings.Repeat("A r.write(1)|A r:|", 100)+"B r: 2")).Regular()
	require.NoError(t, err)
	assert.Contains(t, j.Message, "100 Writes overlapped it, so it had to return 0 or the value of one of those, not 2.")
}
