//go:build slow

package render

import (
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/browsertest"
)

// Widths, in pixels.
const desktop, phone = 1280, 390

// browse opens the page of r in a headless browser, and returns the strings that a script,
// run after the page's own, passes to see. The page lies in a frame, since no window is as narrow as a phone.
func browse(t *testing.T, r report.Report, width int, script string) []string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, HTML(&page, r, "lockstep replay"))
	page.WriteString(`<script>
		const seen = [], see = (value) => seen.push(String(value)), $ = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)];
		try {` + script + `} catch (error) { see(error); }
		top.document.body.dataset.seen = encodeURIComponent(JSON.stringify(seen));
	</script>`)
	file := filepath.Join(t.TempDir(), "report.html")
	framed := fmt.Sprintf(`<!doctype html><meta charset="utf-8"><body><iframe width="%d" height="844" srcdoc="%s"></iframe>`, width, html.EscapeString(page.String()))
	require.NoError(t, os.WriteFile(file, []byte(framed), 0o666))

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

// The finding has no order, nodes or impossible call, as in a stored report.
func TestAFindingCanBeWalkedThrough(t *testing.T) {
	seen := browse(t, reportOf(failed(hiddenEnqueue())), desktop, `
		const look = () => see([$("output"), $(".rows .now .text"), $(".source .now")].map((e) => e?.textContent.trim()).join("|"));
		const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
		see($(".total").textContent);
		look();
		$(".first").click(); press("ArrowLeft"); look();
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
		"6 of 8|Dequeue() → empty|",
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
	seen := browse(t, saying(markup), desktop, `
		$(".back").click();
		see(document.title);
		see(document.querySelectorAll("img, main script").length);
		for (const part of [".finding .message", ".rows .now .text", ".source .now", ".bar", ".titles .thread", ".graph b", ".stuck code", ".words li"]) {
			see($(part).textContent.split(" → ")[0]);
		}`)
	assert.Equal(t, []string{"Lockstep: 2/10", "0", markup, markup, markup, markup, markup, markup, markup, markup}, seen)
}

// illustrated is hiddenEnqueue with all that a trace can have.
func illustrated() *report.Finding {
	f := hiddenEnqueue()
	link := func(name, to string) report.Field { return report.Field{Name: name, Value: to, To: to} }
	last := []report.Field{{Name: "next", Value: "nil"}}
	f.Trace.Heap = &report.Heap{Views: [][]int{{0, 1, 2}, {0, 2, 3}}, Nodes: []report.Node{
		{Name: "Queue", Root: true, Fields: []report.Field{link("head", "node#1")}},
		{Name: "node#1", Fields: last}, {Name: "node#2", Fields: last},
		{Name: "node#1", Fields: []report.Field{link("next", "node#2")}},
	}}
	f.Trace.Order = &report.LegalOrder{
		Start: "the queue was empty",
		Calls: []report.Placed{{Thread: 1, Text: "Enqueue(2)", Then: "the queue held [2]"}},
		Stuck: []report.Placed{{Thread: 1, Text: "Dequeue() → empty", Then: "had to return 2, not empty"}},
	}
	events := f.Trace.Events
	for i := 1; i < len(events); i++ {
		events[i].View = 1 + i/7
	}
	events[2].Place, events[3].Place, events[3].Blamed = 1, 1, true
	events[4].Impossible, events[6].Impossible = true, true
	f.Trace.Events = append(f.Trace.Events,
		report.Event{Kind: report.EventNote, Text: "frozen here"}, report.Event{Kind: "print", Text: "hello"}, call(0, "Dequeue()"))
	f.Trace.Sources[0].Lines = append(f.Trace.Sources[0].Lines, `return len("x") // and so on`)
	return f
}

// costly has no run, and names lines 10, 12 and 40 of 60.
func costly() *report.Finding {
	at := func(line int) report.Site { return report.Site{File: queueFile, Line: line} }
	return &report.Finding{
		Kind: report.KindCost, Site: at(10), Message: "`head` is hot. It is also at " + queueFile + ":40.",
		Spots: []report.Spot{{Site: at(12), Cost: "most of the time"}},
		Trace: &report.Trace{Sources: []report.Source{{File: queueFile, Lines: slices.Repeat([]string{`	if q.head.Load() == nil { wait(1) } // a line that is too long for a phone`}, 60)}}},
		CacheLines: []report.CacheLine{{
			Takes: 9, Share: 1,
			Words:  []report.Word{{Name: "head", Size: 8, Writes: 5}, {Name: "tail", Offset: 8, Size: 8, Reads: 4}, {Name: "size", Offset: 56, Size: 8}},
			Takers: []report.Taker{{Site: at(10), Word: "head", Writes: true, Threads: "threads 0–63", Takes: 5}},
			Turns:  []report.Turn{{Thread: 3, Word: "head", Writes: true}, {Thread: 4, Word: "tail"}},
		}},
	}
}

func TestThePageExplainsRunsAndCosts(t *testing.T) {
	seen := browse(t, reportOf(failed(illustrated()), failed(costly())), desktop, `
		const texts = (s) => see(all(s).map((e) => e.innerText.replace(/\s+/g, " ").trim()).join("|"));
		texts(".bar.impossible"); texts(".order li");
		texts(".graph .loose b"); see(all(".graph path").length);
		$(".next").click();
		texts(".graph .loose b"); see(all(".graph path").length); texts(".graph .node .changed");
		$(".order [data-row]").click(); texts(".rows .now .text");
		see($(".blank").hidden); $(".first").click(); see($(".blank").hidden);

		const shown = () => see(all(".excerpt li").filter((li) => li.offsetHeight).length);
		see(all(".excerpt :is(.blamed, .named)").map((li) => li.className + li.dataset.line));
		shown(); $(".excerpt input").click(); shown();
		texts(".cost"); texts(".words li"); texts(".takers td");`)
	assert.Equal(t, []string{
		"Dequeue() → empty",
		"at the start the queue was empty|thread 1 Enqueue(2) the queue held [2]|✗ thread 1 Dequeue() → empty cannot come next: it had to return 2, not empty",
		"node#2", "1",
		"", "2", "next node#2",
		"Enqueue(2)",
		"true", "false",

		"blamed10,named12,named40", "28", "60",
		"most of the time", "head|tail|40 bytes|size", "threads 0–63|write head|queue.go:10|5",
	}, seen)
}

// The bound is that of WCAG 2, level AA.
func TestAllTextHasContrastInLightAndDark(t *testing.T) {
	r := reportOf(failed(illustrated()), failed(costly()), failed(hiddenEnqueue()))
	for _, status := range []report.Status{report.Pass, report.Missing, report.Error} {
		r.Exercises = append(r.Exercises, report.Exercise{ID: string(status), Status: status})
	}
	r.Exercises[0].Checks = append(r.Exercises[0].Checks, report.Check{Name: "bench", Status: report.Inconclusive})
	seen := browse(t, r, desktop, `
		const pen = Object.assign(document.createElement("canvas"), { width: 1, height: 1 }).getContext("2d", { willReadFrequently: true });
		const paint = (colour, alpha) => { pen.fillStyle = colour; pen.globalAlpha = alpha; pen.fillRect(0, 0, 1, 1); };
		const luminance = () => [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => {
			const c = pen.getImageData(0, 0, 1, 1).data[i] / 255;
			return sum + weight * (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
		}, 0);
		const contrast = (element) => {
			const layers = [];
			for (let e = element; e; e = e.parentElement) layers.unshift(getComputedStyle(e));
			for (const style of layers) paint(style.backgroundColor, 1);
			const ground = luminance() + 0.05;
			paint(layers.at(-1).color, layers.reduce((opacity, style) => opacity * style.opacity, 1));
			const ink = luminance() + 0.05;
			return Math.max(ink / ground, ground / ink);
		};
		const faint = new Set(), grounds = new Set();
		const judge = (scope) => {
			for (const e of all(scope + " *").filter((e) => e.offsetHeight && [...e.childNodes].some((n) => n.data?.trim()))) {
				if (contrast(e) < 4.5) faint.add(document.documentElement.style.colorScheme + ": " + e.outerHTML);
			}
		};
		for (const scheme of ["light", "dark"]) {
			document.documentElement.style.colorScheme = scheme;
			grounds.add(getComputedStyle(document.body).backgroundColor);
			judge("body");
			for (const row of $(".rows").children) { row.click(); judge(".exercise:first-child .walk"); }
		}
		see(grounds.size);
		faint.forEach(see);`)
	assert.Equal(t, []string{"2"}, seen)
}

func TestAStepAndItsLineCanBeReadTogetherOnAPhone(t *testing.T) {
	f := illustrated()
	f.Trace.Events[1].Text = "node#1.next[0].CompareAndSwap(node#3, node#2, false, false) → false"
	f.Trace.Events[1].Caller = report.Site{File: "queues/lockfree/a_helper_with_a_long_name.go", Line: 100}
	seen := browse(t, reportOf(failed(f), failed(costly())), phone, `
		$(".first").click(); $(".next").click();
		const [pane, step, line] = [".rows", ".rows .now .text", ".rows .now .quote"].map((s) => $(s).getBoundingClientRect());
		see($(".quote").innerText);
		see(step.width > 280 && step.height < 70);
		see(pane.top <= step.top && step.bottom <= line.top && line.bottom <= pane.bottom && line.right <= pane.right);
		see(document.documentElement.scrollWidth <= document.documentElement.clientWidth);
		see(all(".rows, .source").every((e) => e.scrollWidth <= e.clientWidth));`)
	assert.Equal(t, []string{"last := q.tail.Swap(fresh)", "true", "true", "true", "true"}, seen)
}

func TestACallThatNeverEndsRunsOffTheTimeline(t *testing.T) {
	lanes := timelineOf(&report.Finding{Trace: &report.Trace{
		Threads: []string{"a", "b"},
		Events:  []report.Event{call(0, "Lock(0)"), call(1, "Lock(1)"), step(1, "Load()", 1), returns(1, "")},
	}}).Lanes
	assert.Equal(t, []bar{{Text: "Lock(0)", Column: 1, Span: 4, Pending: true}}, lanes[0].Bars)
	assert.Equal(t, []bar{{Text: "Lock(1)", Column: 2, Span: 3}}, lanes[1].Bars)
}
