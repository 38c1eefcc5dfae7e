package dashboard

import (
	"net"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

	const loopback, everywhere = "127.0.0.1", "0.0.0.0"
	for name, tc := range map[string]struct {
		listens, host, header, value string
		requires, in                 bool
	}{
		"a user of the machine":         {listens: loopback, host: "localhost:8080", in: true},
		"by IPv6":                       {listens: "::1", host: "[::1]:8080", in: true},
		"another name for loopback":     {listens: loopback, host: "localhost.example.org"},
		"through a proxy that says so":  {listens: loopback, host: "localhost", header: "X-Forwarded-For", value: "192.0.2.1"},
		"where tokens are required":     {listens: loopback, host: "localhost", requires: true},
		"on any other address":          {listens: everywhere, host: "localhost"},
		"with a token":                  {listens: everywhere, host: "example.org", header: "Authorization", value: "Bearer " + token, in: true},
		"with a cookie":                 {listens: loopback, host: "example.org", requires: true, header: "Cookie", value: cookieName + "=" + token, in: true},
		"with a revoked token":          {listens: everywhere, host: "example.org", header: "Cookie", value: cookieName + "=" + revoked},
		"with what the gradebook holds": {listens: everywhere, host: "example.org", header: "Authorization", value: "Bearer " + stored},
	} {
		t.Run(name, func(t *testing.T) {
			opts := s.options()
			opts.Listener, opts.RequireTokens = &net.TCPAddr{IP: net.ParseIP(tc.listens)}, tc.requires
			for _, page := range []string{"/", "/exercises", "/queue", "/student?id=1", link(t, s.get("./student?id=1"), "report")[1:]} {
				request, response := httptest.NewRequest(http.MethodGet, page, nil), httptest.NewRecorder()
				if request.Host = tc.host; tc.header != "" {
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

	response := s.request(".//example.org/student?id=1&token=" + token)
	assert.Equal(t, "./student?id=1", response.Header().Get("Location"))
	assert.Contains(t, response.Header().Get("Set-Cookie"), "HttpOnly")
}
