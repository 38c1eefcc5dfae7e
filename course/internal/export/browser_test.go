//go:build slow

package export

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/staff"
	"lockstep/internal/browsertest"
)

// The page lies in a frame, since no window is as narrow as a phone.
func TestAPageFitsAPhoneAndRunsNoText(t *testing.T) {
	c := newFeedbackClass(t, feedbackTerms)
	long := markup + strings.Repeat("w", 300)
	source := strings.Repeat("// "+long+"\n", 30)
	c.download("ada", source, "ada")
	pat := staff.Member{Course: c.Course, Book: c.Book, Name: long}
	_, err := pat.Mark(t.Context(), staff.Marking{Student: "ada", Assignment: "warmup", Item: "proof", Score: new(1.0), Comment: long})
	require.NoError(t, err)
	require.NoError(t, pat.Comment(t.Context(), gradebook.Comment{
		Student: "ada", Assignment: "warmup", Exercise: counter, Source: coursetest.Source(source).Hash(), File: "a.go", Line: 15, Text: long,
	}))
	page := c.pages(c.Course.Assignments, roster.Student{ID: "ada", Name: long})["ada.html"] + `<script>
		const shown = () => [...document.querySelectorAll(".commented li")].filter((li) => li.offsetHeight).length;
		const folded = shown();
		document.querySelector(".commented input").click();
		top.document.body.dataset.seen = ["overflow", document.documentElement.scrollWidth > innerWidth, "lines", folded, shown(),
			"images", document.images.length, "loaded", performance.getEntriesByType("resource").length, "walks", typeof walks].join(" ");
	</script>`
	file := filepath.Join(t.TempDir(), "frame.html")
	require.NoError(t, os.WriteFile(file, fmt.Appendf(nil, `<!doctype html><meta charset="utf-8"><body><iframe width="390" srcdoc="%s"></iframe>`, html.EscapeString(page)), 0o600))
	dom, err := browsertest.Command(t.Context(), t, "--dump-dom", file).Output()
	require.NoError(t, err)
	assert.Contains(t, string(dom[:200]), `data-seen="overflow false lines 9 30 images 0 loaded 0 walks object"`)
}
