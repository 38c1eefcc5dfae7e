//go:build slow

package dashboard

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// behindProxy serves the pages under a path and another host's name, and gives their address.
func (s *school) behindProxy() string {
	server := httptest.NewServer(http.StripPrefix("/class", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Host = "backend:8080"
		s.site.ServeHTTP(w, r)
	})))
	s.t.Cleanup(server.Close)
	return server.URL + "/class/"
}

func (b *browser) open(address string) { b.call("Page.navigate", params{"url": address}) }

func TestStaffLogInAndSeeStudentTextAsText(t *testing.T) {
	const text = `"'></a></title></script></textarea><img src=x>&amp;/../?#`
	s := newSchool(t, 1, roster.Student{ID: text, Name: text + "!", Email: text, GitHub: text})
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, text, counter, -1, text)
		s.answer(tx, text, text, -1, text)
		require.NoError(t, tx.Fetched(t.Context(), gradebook.Fetch{Student: text, Assignment: "warmup", Problem: text}))
	})
	b, home, downloads := newBrowser(t), s.behindProxy(), t.TempDir()
	b.call("Browser.setDownloadBehavior", params{"behavior": "allow", "downloadPath": downloads})
	has := func(selector, text string) {
		t.Helper()
		b.shows(selector, text)
		b.expect(`!$("img")`)
	}

	b.open(home + "exercises")
	b.click("[name=token]")
	b.write("wrong")
	b.press("Enter")
	b.shows("[role=alert]", "That token is wrong")
	b.click("[name=token]")
	b.write(s.staff("grace").token)
	b.press("Enter")
	has(".findings .findings bdi", text)
	b.expect(`/^\/class\/my-\w+\/exercises$/.test(location.pathname + location.search) && document.cookie === ""`)
	b.click(".findings .findings a")
	has(".chip bdi", "warmup/counter: "+text)
	b.write("/" + text)
	b.press("Enter")
	b.expect(`location.search.includes("q=")`)
	has("tbody .who a", text+"!")

	b.click("a.cell")
	b.click("button.first")
	b.click(".next")
	has(".rows .now .text", text)
	b.click(".trail a:last-of-type")
	require.Eventually(t, func() bool {
		zips, _ := filepath.Glob(filepath.Join(downloads, "warmup-counter-*.zip"))
		return len(zips) == 1
	}, 30*time.Second, 25*time.Millisecond)
	b.click(".trail a:nth-of-type(3)")
	has(".prose code", text)
	b.click(".prose li > button")
	b.write(text)
	b.press("Ctrl+Enter")
	has(".remark", text)
	b.click("h1 a")
	has(".big", "so far")
	b.click("a[href='./queue']")
	has(".list td:last-child", text)
	b.click(".site button")
	b.expect(`$("[name=token]")`)
}

func TestMarkingByKeyboard(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		s.write(func(tx *gradebook.Tx) {
			s.answer(tx, "1", "ANSWERS.md", -2, "Claim\nOld proof\n")
			s.answer(tx, "1", "ANSWERS.md", -1, "Claim\nNew proof\n")
		})
		b, alan := newBrowser(t), s.staff("alan")
		b.open(s.behindProxy() + "marking?token=" + s.staff("grace").token)
		b.shows(".button.main", "Mark the next of 3")
		b.press("n")
		b.shows("h1", "Al")
		b.expect(`!$("li.removed").checkVisibility()`)
		b.press("d", "1", "2", "c")
		b.expect(`$("li.removed").checkVisibility() && $("[name='score.proof']").value === "2.5"`)
		b.write("just 1 flaw")
		b.press("Escape", "l", "ArrowDown", "Enter")
		b.write("Why?")
		b.press("Ctrl+Enter")
		b.shows("li.added .remark", "Why?")

		b.press("j")
		b.expect(`$("[name='comment.proof']").value === "just 1 flaw"`)
		require.Eventually(t, func() bool { b.value("1"); return b.questions == 1 }, 30*time.Second, 25*time.Millisecond, "it asks before a mark is lost")
		b.press("i", "f", "Enter")
		b.shows(".before", "Al · proof 2.5/5 · style 2/2")
		a := s.standing("1")
		assert.Equal(t, []any{"grace", "just 1 flaw", 2, "Why?"}, []any{a.Items[0].Mark.Who, a.Items[0].Mark.Comment, a.Comments[0].Line, a.Comments[0].Text})

		alan.open(workAddress("2", "warmup")).submit("mark", "score.proof", "1").is(http.StatusOK)
		b.write("cMine")
		b.press("Escape", "s", "4", "Enter")
		b.shows(".refusal", "alan changed the mark")
		b.expect(`$("[name='comment.proof']").value === "Mine" && $(".current [name='score.proof']")`)
		b.press("Enter")
		b.shows(".before", "Bo · proof 4/5 · style unmarked")

		b.press("e", "3", "Tab", "Tab")
		b.write("ill")
		b.press("Enter")
		b.shows(".note.overridden", "Extended by 3 days, by grace")
		b.press("o", "7", "Tab")
		b.write("oral")
		b.press("Enter")
		b.shows("aside", "Override of warmup/counter to 7, by grace")
		b.press("k")
		b.shows("h1", "Cy")
		b.press("?")
		b.expect(`$("#keys").checkVisibility()`)
		assert.Equal(t, 1, b.questions)
	})
}

func TestAPageOnAnotherPortCannotUseTheLogin(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	b, home, grace := newBrowser(t), s.behindProxy(), s.staff("grace")
	_, fields := grace.open(alsWork).form("excuse")
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		assert.Empty(t, r.Cookies())
		fields.Set("why", "forged")
		fmt.Fprintf(w, `<html><form method=post action=%q>`, home+alsWork)
		for name := range fields {
			fmt.Fprintf(w, `<input name=%s value=%q>`, name, fields.Get(name))
		}
		fmt.Fprint(w, `<button id=prize>Win</button></form>`)
	}))
	defer other.Close()
	b.open(home + "?token=" + grace.token)
	b.shows(".site form", "grace")
	b.open(other.URL + "/class/")
	b.expect(`$("#prize") && localStorage.length === 0`)
	b.click("#prize")
	b.shows("body", "cross-origin request")
	assert.Nil(t, s.standing("1").Excusal)
}

func TestABookmarkAndAColleaguesLinkFindTheLogin(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.write(func(tx *gradebook.Tx) { s.answer(tx, "1", "proof.pdf", 0, "%PDF-1.4") })
	b, home := newBrowser(t), s.behindProxy()
	b.open(home + "?token=" + s.staff("grace").token)
	b.shows(".site form", "grace")
	b.open(home + "student?id=2#warmup")
	b.shows("h1", "Bo")
	b.expect(`location.hash === "#warmup"`)
	b.open(home + folderOf(s.staff("alan").token)[1:] + alsWork[1:])
	b.shows("h1", "Al")
	b.shows(".site form", "grace")
	b.value(`fetch($("iframe").src).then((answer) => (window.answer = answer))`)
	b.expect(`window.answer?.ok && new URL(answer.url).pathname === "/class/answer"`)

	b.click(".site button")
	b.expect(`$("[name=token]") && localStorage.length === 0`)
	b.open(home + "queue")
	b.expect(`$("[name=token]") && location.pathname === "/class/queue"`)
}

func TestUnreadWorkIsSettledWithACopy(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.unread(gradebook.Unread{Kind: gradebook.Nameless}, "")
	mended := filepath.Join(t.TempDir(), "counter.go")
	require.NoError(t, os.WriteFile(mended, []byte(readable), 0o600))
	b := newBrowser(t)
	b.open(s.behindProxy() + "unread?token=" + s.staff("grace").token)
	b.click(".list a")
	b.click(".fields [name=why]")
	b.write("by mail")
	b.value(`$("select").focus()`)
	b.write("Cy")
	field := b.call("Runtime.evaluate", params{"expression": `document.querySelector("[type=file]")`}).Result.ObjectID
	b.call("DOM.setFileInputFiles", params{"objectId": field, "files": []string{mended}})
	b.click("button.main")
	b.shows(".list .badge", "assigned")
	assert.Len(t, s.standing("3").Work[0].Submissions, 1)
}

func TestEveryPageFitsAPhone(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.unread(gradebook.Unread{Kind: gradebook.Nameless}, readable)
	s.write(func(tx *gradebook.Tx) { s.answer(tx, "1", "ANSWERS.md", 1, strings.Repeat("x", 300)) })
	b, home := newBrowser(t), s.behindProxy()
	b.call("Emulation.setDeviceMetricsOverride", params{"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": false})
	for _, page := range []string{"?", "exercises?", "marking?", "unread?", "case?code=c0de", "similar?", "queue?", "student?id=1", alsWork} {
		b.open(home + page + "&token=" + s.staff("on "+notPlain.ReplaceAllString(page, "-")).token)
		b.shows(".site form", notPlain.ReplaceAllString(page, "-"))
		assert.Equal(t, "true", b.value(`document.documentElement.scrollWidth <= 390`), page)
	}
}
