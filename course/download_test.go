//go:build slow

package course_test

import (
	"archive/zip"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/grader/console"
)

func TestTheReplayCommandOfAReportWorksBesideItsDownload(t *testing.T) {
	attempt, err := console.DemoAttempt("lostupdate")
	require.NoError(t, err)
	for _, exercise := range []string{"warmup/counter", "ours/counter"} {
		t.Run(exercise, func(t *testing.T) {
			t.Chdir(t.TempDir())
			t.Setenv(course.DatabaseVariable, "")
			assignment, _, _ := strings.Cut(exercise, "/")
			require.NoError(t, os.MkdirAll("in/o'b $x/"+exercise, 0o777))
			for name, text := range map[string]string{
				config.File:                             "name = 'A'\neffort = 0.05\nskip = ['stress', 'bench']\n[[assignment]]\nid = '" + assignment + "'\n",
				config.DefaultRoster:                    "id\no'b $x\n",
				"in/o'b $x/" + exercise + "/counter.go": string(attempt),
			} {
				require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
			}
			if assignment == "ours" {
				mustType(t, "new", exercise+" --like warmup/counter")
			}
			mustType(t, "init", ".")
			mustType(t, "grade", "--from in")

			get := visitor(t, served(t))
			find := func(pattern, page string) string {
				match := regexp.MustCompile(pattern).FindStringSubmatch(page)
				require.NotNil(t, match, pattern)
				return html.UnescapeString(match[1])
			}
			report := get(find(`href="\./(report[^"]*)`, get("")))
			packed := get(find(`href="\./(download[^"]*)`, report))
			archive, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
			require.NoError(t, err)
			t.Chdir(t.TempDir()) // far from the course
			require.NoError(t, os.CopyFS(".", archive))

			command := find(`<code>lockstep replay ([^<]*)`, report)
			assert.Regexp(t, `^[\w /.:-]+$`, command, "no shell would change it")
			out, err := typed(t, "replay", command)
			assert.ErrorIs(t, err, console.ErrFellShort)
			assert.Contains(t, out, "not linearizable")
		})
	}
}
