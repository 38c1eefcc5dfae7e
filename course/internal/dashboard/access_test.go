package dashboard

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
)

func TestWhoIsLetIn(t *testing.T) {
	s := smallClass(t)
	token, err := s.book.AddToken(t.Context(), "grace")
	require.NoError(t, err)
	revoked, err := s.book.AddToken(t.Context(), "alan")
	require.NoError(t, err)
	require.NoError(t, s.book.RevokeToken(t.Context(), "alan"))
	var stored string
	require.NoError(t, s.book.DB.QueryRow(`SELECT hash FROM staff_tokens`).Scan(&stored))
	assert.NotContains(t, stored, token)

	for name, tc := range map[string]struct {
		header, value, folder string
		noOwner, in           bool
	}{
		"a user of the machine":                  {},
		"the owner":                              {header: "Authorization", value: "Bearer " + ownerToken, in: true},
		"an empty token where there is no owner": {header: "Cookie", value: "lockstep_staff8080=", folder: folderOf(""), noOwner: true},
		"with a token":                           {header: "Authorization", value: "Bearer " + token, noOwner: true, in: true},
		"with a cookie":                          {header: "Cookie", value: "lockstep_staff8080=" + token, folder: folderOf(token), in: true},
		"with a cookie that any port gets":       {header: "Cookie", value: "lockstep_staff8080=" + token},
		"with a folder's name alone":             {folder: folderOf(token)},
		"with a revoked token":                   {header: "Cookie", value: "lockstep_staff8080=" + revoked, folder: folderOf(revoked)},
		"with what the gradebook holds":          {header: "Authorization", value: "Bearer " + stored},
	} {
		t.Run(name, func(t *testing.T) {
			opts := s.options()
			if tc.noOwner {
				opts.OwnerToken = ""
			}
			for _, page := range []string{"/", "/exercises", "/queue", "/student?id=1", link(t, s.get("./student?id=1"), "report")[1:]} {
				request, response := httptest.NewRequest(http.MethodGet, tc.folder+page, nil), httptest.NewRecorder()
				request.Header.Set("Accept", "text/html")
				if request.Host, request.RemoteAddr = "localhost:8080", "127.0.0.1:50000"; tc.header != "" {
					request.Header.Set(tc.header, tc.value)
				}
				New(opts).ServeHTTP(response, request)
				if tc.in {
					assert.Equal(t, http.StatusOK, response.Code, page)
				} else {
					assert.Equal(t, http.StatusUnauthorized, response.Code, page)
					assert.NotContains(t, response.Body.String(), s.course.Name)
				}
			}
		})
	}
}

func TestTheCookieIsSetOnlyInTheTokensFolder(t *testing.T) {
	s := smallClass(t)
	token := s.staff("grace").token
	page := "/student?id=1&token=" + token
	for from, up := range map[string]string{"": ".", folderOf("chosen by another"): "./..", "//example.org": "./../.."} {
		response := s.request("." + from + page)
		assert.Equal(t, up+folderOf(token)+page, response.Header().Get("Location"))
		assert.Empty(t, response.Result().Cookies(), from)
	}
	response := s.request("." + folderOf(token) + page)
	assert.Equal(t, "./student?id=1", response.Header().Get("Location"))
	assert.Contains(t, response.Header().Get("Set-Cookie"), "HttpOnly")
	assert.NotContains(t, response.Header().Get("Set-Cookie"), "Path")

	request, response := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
	request.Header.Set("Cookie", "lockstep_staff="+token)
	request.Header.Set("Accept", "text/html")
	s.site.ServeHTTP(response, request)
	assert.Contains(t, response.Header().Get("Set-Cookie"), "lockstep_staff=; Max-Age=0")
}

func TestAnAnswerIsShownOutsideTheFolder(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.write(func(tx *gradebook.Tx) { s.answer(tx, "1", "proof.pdf", 0, "%PDF-1.4 by Al") })
	grace := s.staff("grace")
	shown := grace.open(link(t, grace.open(alsWork).Body, "Open"))
	assert.Equal(t, "%PDF-1.4 by Al", shown.Body)
	require.Regexp(t, `^\.\./answer\?`, shown.Address)

	passed, err := url.Parse(shown.Address)
	require.NoError(t, err)
	stranger := func(page string, changes ...string) int {
		return client{s, ""}.send(http.MethodGet, "."+address(page, passed.Query(), changes...), nil).Status
	}
	assert.Equal(t, http.StatusOK, stranger("answer"))
	assert.Equal(t, http.StatusUnauthorized, stranger("work", "assignment", "warmup"))
	for _, field := range []string{"student", "answer", "until", "pass"} {
		assert.Equal(t, http.StatusUnauthorized, stranger("answer", field, passed.Query().Get(field)+"0"), field)
	}
}

func TestAPassRunsOut(t *testing.T) {
	d := &dashboard{passKey: "key"}
	for left, want := range map[time.Duration]bool{time.Minute: true, -time.Minute: false} {
		query := url.Values{"until": {decimal(time.Now().Add(left).Unix())}}
		assert.Equal(t, want, d.hasPass(httptest.NewRequest(http.MethodGet, address("answer", query, "pass", d.pass(query))[1:], nil)))
	}
}
