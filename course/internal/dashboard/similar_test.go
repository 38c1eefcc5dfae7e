package dashboard

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
)

const lockFreeList = "lists/lockfree"

func solutionOf(t testing.TB, exercise string) string {
	names, err := filepath.Glob("../../../reference/" + exercise + "/*.go")
	require.NoError(t, err)
	text, err := os.ReadFile(names[0])
	require.NoError(t, err)
	return string(text)
}

// settled reloads a page for as long as it asks for that.
func (s *school) settled(address string) string {
	for ; ; time.Sleep(10 * time.Millisecond) {
		if page := s.get(address); !strings.Contains(page, `http-equiv="refresh"`) {
			return page
		}
	}
}

func TestACopyIsListedAndShownBesideItsOriginal(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, database string) {
		s := schoolAt(t, database, len(handout.Catalogue().Assignments), []roster.Student{{ID: "1", Name: "Al"}, {ID: "2", Name: "Bo"}, {ID: "3", Name: "Cy"}}...)
		s.course.Dir = t.TempDir()
		original := solutionOf(t, lockFreeList)
		s.write(func(tx *gradebook.Tx) {
			s.submitText(tx, "1", lockFreeList, 0, original)
			s.submitText(tx, "2", lockFreeList, 0, "// <b>Mine\n\n"+strings.ReplaceAll(original, "pred", "before"))
			s.submitText(tx, "3", lockFreeList, 0, solutionOf(t, "queues/lockfree"))
		})
		address := link(t, s.get("./similar"), lockFreeList)
		list := s.settled(address)
		assert.Regexp(t, `changes no score.* 1 pair among the work of 3 .* 100% side by side Al 1 Bo 2 \d+$`, words(list))
		assert.Contains(t, words(s.get(address+"&q=cy")), "No pair matches")
		assert.Equal(t, http.StatusNotFound, s.request("./pair?exercise="+lockFreeList+"&a=1&b=3").Code)

		pair := s.get(link(t, list, "side by side"))
		assert.Regexp(t, `<li id="b\w+-1"><i>1</i><code><span class="comment">// &lt;b&gt;Mine`, pair, "a comment is not shared code")
		twins := regexp.MustCompile(`<li id="a\w+-\d+" class="shared"><a href="#(b\w+-\d+)"`).FindAllStringSubmatch(pair, -1)
		assert.Greater(t, len(twins), 10)
		for _, twin := range twins {
			assert.Contains(t, pair, `<li id="`+twin[1]+`" class="shared">`)
		}

		assert.NotContains(t, list, "has changed since")
		s.write(func(tx *gradebook.Tx) { s.submitText(tx, "3", lockFreeList, 1, original+"\n") })
		page := s.staff("grace").open(address)
		assert.Contains(t, page.words(), "has changed since")
		page.submit("compare").is(http.StatusOK)
		assert.Contains(t, words(s.settled(address)), "3 pairs")
	})
}
