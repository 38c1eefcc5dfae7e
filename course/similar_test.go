package course_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/coursetest"
)

func TestSimilar(t *testing.T) {
	address := coursetest.SQLite(t)
	c := coursetest.NewClass(t, address, "[[assignment]]\nid = 'queues'\n[[assignment]]\nid = 'locks'\n")
	require.NoError(t, os.WriteFile(filepath.Join(c.Course.Dir, "roster.csv"), []byte("id,name\n007,Ada Lee\n008,Bo Kim\n009,Cy Roe\n"), 0o600))
	run := func(opts course.SimilarOptions, names ...string) (string, string) {
		var out, notes bytes.Buffer
		opts.Place = course.Place{Dir: c.Course.Dir, Database: address}
		require.NoError(t, course.Similar(t.Context(), &out, &notes, names, opts))
		return out.String(), notes.String()
	}
	read := func(name string) string {
		text, err := os.ReadFile("../reference/" + name)
		require.NoError(t, err)
		return string(text)
	}
	out, notes := run(course.SimilarOptions{JSON: true})
	assert.Equal(t, "[]\n", out)
	assert.Contains(t, notes, "no work to compare")

	queue := read("queues/lockfree/queue.go")
	c.Submit("007", "queues/lockfree", queue, "2026-02-01 10:00")
	c.Submit("008", "queues/lockfree", read("second/variants/queues/lockfree/segments.go"), "2026-02-01 11:00")
	c.Submit("009", "queues/lockfree", strings.NewReplacer("node", "cell", "Queue", "FIFO").Replace(queue), "2026-02-01 12:00")
	c.Submit("007", "locks/tas", read("locks/tas/tas.go"), "2026-02-01 10:00")
	c.Submit("008", "locks/tas", read("locks/tas/tas.go"), "2026-02-01 10:00")

	out, notes = run(course.SimilarOptions{})
	assert.Regexp(t, `^Alike .*\n100% +\d+ +queues/lockfree +007 \(Ada Lee\) .*10:00.* 009 \(Cy Roe\) .*12:00.*\n$`, out)
	assert.Contains(t, notes, "locks/tas: The exercise is too short to tell")

	out, _ = run(course.SimilarOptions{JSON: true}, "locks")
	assert.Equal(t, "[]\n", out)

	type pair struct {
		Exercise, A, B string
		Similarity     float64
		Earlier        bool
	}
	var pairs []pair
	out, _ = run(course.SimilarOptions{JSON: true, Against: []string{"../reference/second/variants"}}, "queues")
	require.NoError(t, json.Unmarshal([]byte(out), &pairs))
	assert.ElementsMatch(t, []pair{
		{"queues/lockfree", "007", "009", 1, false},
		{"queues/lockfree", "008", "../reference/second/variants/queues/lockfree", 1, true},
	}, pairs)
}
