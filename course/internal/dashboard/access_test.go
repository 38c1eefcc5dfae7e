package dashboard

import (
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

	for name, tc := range map[string]struct {
		header, value string
		noOwner, in   bool
	}{
		"a user of the machine":                  {},
		"the owner":                              {header: "Authorization", value: "Bearer " + ownerToken, in: true},
		"an empty token where there is no owner": {header: "Cookie", value: "lockstep_staff8080=", noOwner: true},
		"with a token":                           {header: "Authorization", value: "Bearer " + token, noOwner: true, in: true},
		"with a cookie":                          {header: "Cookie", value: "lockstep_staff8080=" + token, in: true},
		"with a revoked token":                   {header: "Cookie", value: "lockstep_staff8080=" + revoked},
		"with what the gradebook holds":          {header: "Authorization", value: "Bearer " + stored},
	} {
		t.Run(name, func(t *testing.T) {
			opts := s.options()
			if tc.noOwner {
				opts.OwnerToken = ""
			}
			for _, page := range []string{"/", "/exercises", "/queue", "/student?id=1", link(t, s.get("./student?id=1"), "report")[1:]} {
				request, response := httptest.NewRequest(http.MethodGet, page, nil), httptest.NewRecorder()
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

	response := s.request(".//example.org/student?id=1&token=" + token)
	assert.Equal(t, "./student?id=1", response.Header().Get("Location"))
	assert.Contains(t, response.Header().Get("Set-Cookie"), "HttpOnly")
}
