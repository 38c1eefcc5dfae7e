package console

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAStudentsListHasPointsAndDueDates(t *testing.T) {
	ed, err := ForStudents([]byte(`{
		"exercises": [{"id": "a/one", "title": "First", "points": {"sequential": 2, "safety": 5.5}}, {"id": "a/two", "title": "Second"}],
		"due": {"a/one": {"time": "2027-03-01T23:59:59+01:00", "text": "2027-03-01 23:59:59 CET"}}
	}`))
	require.NoError(t, err)
	var text, data strings.Builder
	require.NoError(t, ed.List(&text, false))
	assert.Equal(t, `EXERCISE  POINTS  DUE                      TASK
a/one     7.5     2027-03-01 23:59:59 CET  First
a/two     10      not set                  Second
`, text.String())

	require.NoError(t, ed.List(&data, true))
	var entries []map[string]any
	require.NoError(t, json.Unmarshal([]byte(data.String()), &entries))
	assert.Subset(t, entries[0], map[string]any{"id": "a/one", "title": "First", "max_score": 7.5, "due": "2027-03-01T23:59:59+01:00"})
	assert.NotContains(t, entries[1], "due")
}
