//go:build slow

package render

import (
	"encoding/json"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/browsertest"
)

// browse opens the page of r in a headless browser, and returns the strings that a script,
// run after the page's own, passes to see.
func browse(t *testing.T, r report.Report, script string) []string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, HTML(&page, r, "lockstep replay"))
	page.WriteString(`<script>
		const seen = [], see = (value) => seen.push(String(value)), $ = (s) => document.querySelector(s);
		try {` + script + `} catch (error) { see(error); }
		document.body.dataset.seen = encodeURIComponent(JSON.stringify(seen));
	</script>`)
	file := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, os.WriteFile(file, []byte(page.String()), 0o666))

	dom, err := browsertest.Command(t.Context(), t, "--dump-dom", file).Output()
	require.NoError(t, err)
	match := regexp.MustCompile(`<body data-seen="([^"]*)"`).FindSubmatch(dom)
	require.NotNil(t, match, "the script did not run")
	encoded, err := url.PathUnescape(string(match[1]))
	require.NoError(t, err)
	var seen []string
	require.NoError(t, json.Unmarshal([]byte(encoded), &seen))
	return seen
}

func TestAFindingCanBeWalkedThrough(t *testing.T) {
	seen := browse(t, reportOf(failed(hiddenEnqueue())), `
		const look = () => see([$("output"), $(".rows .now .text"), $(".source .now")].map((e) => e?.textContent.trim()).join("|"));
		const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
		see($(".total").textContent);
		press("ArrowLeft"); look();
		$(".next").click(); look();
		press("ArrowRight"); look();
		$(".tick[data-row='4']").click(); look();
		$(".last").click(); press("ArrowRight"); look();
		$(".back").click(); look();
		const [outer, inner] = [...document.querySelectorAll(".bar")].map((bar) => bar.getBoundingClientRect());
		see(outer.left < inner.left && inner.right < outer.right && outer.bottom <= inner.top);
		see(document.querySelectorAll("[src], link").length + performance.getEntriesByType("resource").length);`)
	assert.Equal(t, []string{
		"2/10",
		"1 of 8|Enqueue(1)|",
		"2 of 8|tail.Swap(node#2)|last := q.tail.Swap(fresh)",
		"3 of 8|Enqueue(2)|",
		"5 of 8|node#1.next.Load() → nil|first := sentinel.next.Load()",
		"8 of 8|Enqueue(1) returns|",
		"7 of 8|node#1.next.Store(node#2)|last.next.Store(fresh)",
		"true", // the bar of Enqueue(2) lies below and within that of Enqueue(1)
		"0",    // nothing is loaded from elsewhere
	}, seen)
}

func TestStudentTextStaysTextOnThePage(t *testing.T) {
	const markup = `"'></li></script><img src=x onerror="document.title='ran'"><script>document.title='ran'</script>`
	seen := browse(t, saying(markup), `
		$(".next").click();
		see(document.title);
		see(document.querySelectorAll("img, main script").length);
		for (const part of [".finding .message", ".rows .now .text", ".source .now", ".bar", ".titles .thread"]) {
			see($(part).textContent.split(" → ")[0]);
		}`)
	assert.Equal(t, []string{"Lockstep: 2/10", "0", markup, markup, markup, markup, markup}, seen)
}

func TestACallThatNeverEndsRunsOffTheTimeline(t *testing.T) {
	lanes := timelineOf(&report.Trace{
		Threads: []string{"a", "b"},
		Events:  []report.Event{call(0, "Lock(0)"), call(1, "Lock(1)"), step(1, "Load()", 1), returns(1, "")},
	}).Lanes
	assert.Equal(t, []bar{{Text: "Lock(0)", Column: 1, Span: 4, Pending: true}}, lanes[0].Bars)
	assert.Equal(t, []bar{{Text: "Lock(1)", Column: 2, Span: 3}}, lanes[1].Bars)
}
