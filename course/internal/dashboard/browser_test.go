//go:build slow

package dashboard

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/internal/browsertest"
)

// Every page that a browser is shown ends in one of these, which runs a step or reports its failure.
const stepScript = `<script>
	const $ = (s) => document.querySelector(s), text = %s;
	const expect = (got, want) => { if (got !== want) throw Error("got " + got + ", want " + want); };
	onload = () => setTimeout(() => {
		try { expect(document.querySelectorAll("img").length, 0); %s } catch (error) { location = "/end?error=" + encodeURIComponent(error); }
	});
</script>`

func TestStaffLogInAndSeeStudentTextAsText(t *testing.T) {
	const text = `"'></a></title></script><img src=x>&amp;/../?#`
	s := newSchool(t, 1, roster.Student{ID: text, Name: text + "!", Email: text, GitHub: text})
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, text, counter, -1, text)
		require.NoError(t, tx.Fetched(t.Context(), gradebook.Fetch{Student: text, Assignment: "warmup", Problem: text}))
	})
	token, err := s.book.AddToken(t.Context(), "grace")
	require.NoError(t, err)
	site := http.StripPrefix("/class", s.site) // as behind a proxy

	steps := []string{
		`$("[name=token]").value = "wrong"; $("button").click();`,
		`expect(!!$("[role=alert]"), true); $("[name=token]").value = "` + token + `"; $("button").click();`,
		`expect(location.pathname + location.search, "/class/exercises"); expect(document.cookie, "");
		 expect($(".findings bdi").textContent, text); $(".findings a").click();`,
		`expect($(".chip bdi").textContent, "warmup/counter: " + text); $("[name=q]").value = text; $("[role=search] button").click();`,
		`expect($("[name=q]").value, text); expect($("tbody .who a").textContent, text + "!"); $("a.cell").click();`,
		`$(".first").click(); $(".next").click();
		 expect($(".rows .now .text").textContent, text); $(".trail a:nth-of-type(2)").click();`,
		`expect($("h1").textContent, text + "!"); $("a[href='./queue']").click();`,
		`expect($(".list td:last-child").textContent, text); $(".site button").click();`,
		`expect(!!$("[name=token]"), true); location = "/end?error=none";`,
	}
	ctx, end := context.WithCancel(t.Context())
	defer end()
	var mu sync.Mutex
	shown, outcome := 0, "the browser did not finish"
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		if r.URL.Path == "/end" {
			outcome = r.FormValue("error")
			end()
			return
		}
		page := httptest.NewRecorder()
		site.ServeHTTP(page, r)
		maps.Copy(w.Header(), page.Header())
		w.Header().Set("Content-Security-Policy", page.Header().Get("Content-Security-Policy")+"; script-src 'unsafe-inline'")
		w.WriteHeader(page.Code)
		fmt.Fprint(w, page.Body)
		if strings.HasPrefix(page.Header().Get("Content-Type"), "text/html") && shown < len(steps) {
			fmt.Fprintf(w, stepScript, strings.ReplaceAll(strconv.Quote(text), "<", `\x3c`), steps[shown])
			shown++
		}
	}))
	defer server.Close()
	log, _ := browsertest.Command(ctx, t, server.URL+"/class/exercises").CombinedOutput() // it ends by being stopped
	mu.Lock()
	defer mu.Unlock()
	assert.Equal(t, "none", outcome, "on page %d\n%s", shown, log)
}
